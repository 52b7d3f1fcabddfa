expr = @transparent "(" expr ")" | "-" expr | pair;
pair = @transparent WORD ":" WORD;

token WORD = /[a-z]+/;
