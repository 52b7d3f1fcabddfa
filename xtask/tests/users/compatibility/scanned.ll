option model = on;
option scanner = nodes;

external BODY MARK;
token BODY @shown("a body");
token MARK = /!/;

message = fields:field* MARK?;
field   = LENGTH ":" body:BODY;

token LENGTH = /[0-9]+/;
