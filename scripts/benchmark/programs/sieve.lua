-- The same as sieve.adr.
local n, rounds = 5000000, 1
local crossed = {}
local count

for _ = 1, rounds do
  for i = 1, n do
    crossed[i] = false
  end
  count = 0
  for i = 2, n do
    if not crossed[i] then
      count = count + 1
      for j = i * i, n, i do
        crossed[j] = true
      end
    end
  end
end
print(count)
