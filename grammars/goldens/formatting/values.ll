s=@transparent"("s")"|_n|A;_n@value( text )=A|'b';
token A@value( :: std :: num :: NonZero < u8 > )@shown("a")=/1/;token B @value(crate::Pair<u8,u8>)='2';
