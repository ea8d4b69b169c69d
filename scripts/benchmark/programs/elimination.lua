-- The same as elimination.adr.
local abs = math.abs
local n = 370
local a, x = {}, {}

local seed = 1
for i = 1, n do
  a[i] = {}
  for j = 1, n + 1 do
    seed = seed * 16807 % 2147483647
    a[i][j] = seed / 2147483647 - 0.5
  end
end

for k = 1, n - 1 do
  local pivot = k
  for i = k + 1, n do
    if abs(a[i][k]) > abs(a[pivot][k]) then
      pivot = i
    end
  end
  a[k], a[pivot] = a[pivot], a[k]
  local upper = a[k]
  for i = k + 1, n do
    local lower = a[i]
    local factor = lower[k] / upper[k]
    for j = k, n + 1 do
      lower[j] = lower[j] - factor * upper[j]
    end
  end
end

local total = 0
for i = n, 1, -1 do
  local row = a[i]
  local sum = row[n + 1]
  for j = i + 1, n do
    sum = sum - row[j] * x[j]
  end
  x[i] = sum / row[i]
  total = total + x[i]
end
print(total)
