s = foo_bar fooBar;
foo_bar = "a";
fooBar = "b";
