external BODY;
soft "raw";
file = (call | field)*;
call = target BODY "()" | "raw" BODY "!";
field = key BODY ";";
target = NAME;
key = NAME;
token NAME = /[a-z]+/;
