left "+";
s = @prefer "a" "+" | NAME | IF;
token NAME @priority(1) = /[b-z]+/;
token IF = /if|IF{0}f/;
token NEVER = /b+/;
fragment DIGIT = /[0-9]/;
