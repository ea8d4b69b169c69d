-- The same as list.adr.
local n, rounds = 10000, 1000

local head
for i = 1, n do
  head = { next = head, number = i % 100 }
end

local total = 0
for _ = 1, rounds do
  local node = head
  head = nil
  while node do
    local rest = node.next
    node.next = head
    head = node
    node = rest
  end
  node = head
  while node do
    total = total + node.number
    node = node.next
  end
end
print(total)
