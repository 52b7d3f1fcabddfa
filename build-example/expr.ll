// Arithmetic, written the way it is taught.

left   "+" "-";
left   "*" "/";
prefix "-";
right  "^";

/// An arithmetic expression.
expr = lhs:expr op:("+" | "-" | "*" | "/" | "^") rhs:expr -> Binary
     | "-" operand:expr                                   -> Negate
     | "(" inner:expr ")"                                 -> Group
     | digits:NUMBER                                      -> Number;

token NUMBER = /[0-9]+(\.[0-9]+)?/;
skip  SPACE  = /[ \t\r\n]+/;
