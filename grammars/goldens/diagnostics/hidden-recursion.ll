list = flags list "x" | "y";
flags = "!"*;
