pair = KEY "=" VALUE;

token KEY   = /[a-z]+/;
token VALUE = /\S.*/;
skip  SPACE = /\s+/;
