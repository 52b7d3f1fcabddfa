local t <const> = { 1, k = "v"; [2] = [[x]] } -- note
function t.a:b(p, ...)
  for i = 1, #t do t[i], x = -i ^ 2 .. "s", f "y" end
  if p then return elseif not p then goto l else ::l:: end
end
