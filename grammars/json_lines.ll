// A stream of JSON values, such as one on each line.

import "json.ll";

start lines, json;

/// Any number of values, with white space between them where that is needed.
lines = values:_value*;
