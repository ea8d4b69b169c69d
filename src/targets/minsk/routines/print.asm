# Each routine puts `left`, in decimal, into the printer's buffer. The caller prints the line.
#
# The top digit of the first address of `print` is a format, and the rest is a column: 2 is a sign
# and nine digits of four bits, 6 one character and 7 six. The code of a digit is its value.

cell head
cell tail
cell decade
cell inner_link

constant minus 13
constant blanks 171717171717
constant seven 7

# As `-1234`. The digits come from the low end, and each pushes the text to the right.
routine print_whole
        abs left right
        move blanks head
        move blanks tail
next_digit: mod ten right
        store count
        sub.y count right
        s.shift.y down1 right       # 4/5 = 1/2 × (1 + 1/2) × (1 + 1/2⁴) × (1 + 1/2⁸) × ...
        s.shift down1
        s.add.y right right
        s.shift down4
        s.add.y right right
        s.shift down8
        s.add.y right right
        s.shift down16
        s.add.y right right
        s.shift down32
        s.add right
        s.add seven                 # makes up for the bits that the shifts dropped
        s.shift.y down3 right
push:   shift.y down6 tail
        shift up30 head
        s.or.y tail tail
        shift.y down6 head
        shift up30 count
        s.or.y head head
        load right
        ifnonzero next_digit
        load left
        ifplus pushed
        move minus count
        jump push left              # leaves a positive word in `left`, so the sign is pushed once
pushed: print 7000 head
        print 7006 tail
        jump link

constant three 3
constant four 4
constant twenty_eight 34
constant five_eighths 500000000000
constant four_fifths 631463146315
constant tenth 63146314632         # rounded up, so that its product divides exactly below 2³⁴
constant scaled_billion 734654500000   # 10⁹ × 2⁶
constant ten_billion 112402762000
constant nine_times 1000000000
constant carry_tens 66              # 2⁶ - 10
constant point 160000000000
constant letter_e 450000000000
constant four_blanks 17171717

# As `+1.234567890E-05`, which is enough to tell the word; or as a whole number, if it is an exact
# one. Cell 2 × 2^power × 10^decade stays equal to the magnitude.
routine print_real
        and exponent_field left
        store power
        xor.y power left
        sub power twenty_eight
        ifminus scientific
        shift power left
        ifnonzero scientific
        sub power down36
        store count
        shift.y count left
        jump print_whole
scientific: sub exponent_sign power
        ifminus has_power
        sub power exponent_sign
        store power
has_power: move 0 decade
        abs left 2
grow:   norm 2 2
        sub.y 3 power
        s.sub one
        ifplus round
        mul five_eighths 2
        s.or.y one 2                # an odd last bit keeps the truncations from adding up
        add.y four power
        sub.y one decade
        jump grow
shrink: mul four_fifths 2
        s.or.y one 2
        norm 2 2
        sub.y 3 power
        s.sub.y three power
        add.y one decade
round:  sub power four
        ifminus shrink
        s.add.y down1 count
        mul scaled_billion 2
        s.shift count
        s.add one
        s.shift.y down1 right       # the ten digits, as a whole number
        s.sub ten_billion
        ifplus shrink
        move nine_times 4
pack_digit: shift.y down4 tail
        mod ten right
        s.shift up32
        s.or.y tail tail
        mul.y tenth right
        loop pack_digit 0 4
        print 2000 left             # of this and the next only the signs stay
        print 2015 decade
        shift.y up30 right
        print 6001 right
        print 2002 tail
        print 6002 point
        print 6014 letter_e
        abs decade decade
        s.mul.y tenth spare
        mullow carry_tens spare
        s.add decade
        s.shift up24
        s.or.y four_blanks tail
        print 7016 tail
        print 7022 blanks
        jump link

constant zero_point 001600000000
constant six_times 500000000
constant below_half 377777777777

# As `-0.123456789012`, truncated, which is enough to tell the word.
routine print_fraction
        print 2000 left             # only the sign stays
        print 7001 zero_point
        abs left left
        call six_digits inner_link
        print 7003 head
        call six_digits inner_link
        print 7011 head
        jump link
six_digits: move six_times 4
take_digit: shift.y up6 head
        mul ten left
        s.or.y head head
        and.y below_half left       # the fraction of 10 × left is twice (5 × left) mod 1/2
        s.shift up2
        s.and below_half
        s.add left
        s.shift.y up1 left
        loop take_digit 0 4
        jump inner_link
