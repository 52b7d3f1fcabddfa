left "+";
expr = expr "+" expr | expr "*" expr | NUMBER;
token NUMBER = /[0-9]+/;
skip SPACE = " ";
