import"base.ll";
/// More statements.
extend statement="loop"block->Loop|"pass"->Pass;
override   token NAME@priority(1)=/[a-z-]+/;override list<X>=X+;
override /* why */ fragment LETTER=/x/;
mode default,code{token TEXT=(!"{{" !"{%"/./)+;}
mode code { // Shared.
use NUMBER"+" "-";token END="}}"->pop;}
