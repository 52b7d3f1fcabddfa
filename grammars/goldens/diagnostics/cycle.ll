a = b | "x";
b = a;
