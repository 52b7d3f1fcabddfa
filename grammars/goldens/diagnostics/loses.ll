statement = call tuple?;
call      = "f" (@prefer arguments)?;
arguments = "(" value ")";
tuple     = "(" value ")" "!";
value     = "x" | "(" value ")";
