s = @prefer first | second;
first = "a";
second = "a";
