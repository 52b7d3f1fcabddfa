comment = "#" text:WORD;

token WORD = /[a-z]+/;
