-- The same as product.adr.
local n = 230
local a, b, c = {}, {}, {}

for i = 1, n do
  a[i], b[i], c[i] = {}, {}, {}
  for j = 1, n do
    a[i][j] = (i + 2 * j) % 17 + 0.5
    b[i][j] = (3 * i + j) % 13 + 0.25
  end
end
local total = 0
for i = 1, n do
  local ai, ci = a[i], c[i]
  for j = 1, n do
    local sum = 0
    for k = 1, n do
      sum = sum + ai[k] * b[k][j]
    end
    ci[j] = sum
    total = total + sum
  end
end
print(total)
