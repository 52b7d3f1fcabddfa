local function f(a b)
  if a == 1
    print(a
  end
  return a + * 2
end
