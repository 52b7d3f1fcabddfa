s = pair<"a"> grow<"b">;
pair<A, B> = A B;
grow<X> = X | "(" grow<X?> ")";
