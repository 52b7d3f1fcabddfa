// A stream of JSON values, such as one on each line.

import "json.ll";

start lines, json;

lines = values:_value*;
