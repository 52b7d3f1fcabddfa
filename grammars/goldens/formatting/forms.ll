// Every form, carelessly typed.


import "other.ll" ;start file,list ; option lookahead=any;flag deep=on;
left "+" "-" ; nonassoc Less; prefix "-";
layout NL IN OUT ignore "(" ")"; recover sync ";";
soft "alpha" "beta" "gamma" "delta" "epsilon" "zeta" "eta" "theta" "iota" "kappa" "lambda" "omicron" "upsilon" "omega" "sampi";

/// The file.
file=( item|list [ -deep +deep ] ) * EOF ; // All of it.
item @shown( "an item" ) = name : NAME { 1 , 3 } -> Named // The usual one.
  // A rare one.
  | @error( "no" ) @if( ! deep ) ! "x" ~NAME ? -> Wrong | -> Nothing;
pair< A , B > = A /* then */ B | ;
list = pair<NAME|"x",( "a" "b" )+> ( @prefer first:"a rather long literal" second:"another rather long literal" | third:"a third long literal" fourth:"and the last one" ) ? @same_line "end";
mode text{token CHARS @priority( -1 )=/[^"]+/ & "x"->pop,push( text );
skip NOTE=nested( "/*","*/" );token OWN;}
fragment RAW=delimited(/r(#*)"/ | 'q',line("$1"));
/* The end. */
