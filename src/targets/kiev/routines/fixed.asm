# Whole numbers, in units of 2^-40, and fractions.
#
# The machine's quotients are inexact, and the more so the smaller the divisor. But a quotient by
# a power of two is exact, and so are the first n digits of one whose divisor ends in n zeros.

# With |right| = 2^k (1 + f), the product is left 2^k plus f times as much. No step loses a bit,
# and none is larger than the product.
routine multiply_wholes
        jumpabs right one by_unit
        norm right scale exponent
        sub one scale scale
        shift scale one scale               # 2^-k
        div left scale left
        addcyc exponent exponent exponent   # f, with the sign of right
        mul exponent left exponent
        jumple right 0 negated
        add exponent left left
        return
by_unit: jumpeq right one multiplied
        move 0 exponent
        jumpabs one right negated
        move 0 left
negated: sub exponent left left
multiplied: return

# For left >= 0 and right > 0. Once the divisor is shifted n places up, the whole quotient is the
# first n digits of the machine's.
routine divide_wholes
        norm right scale right
        subabs scale 0 scale
        shift scale one scale               # 2^(n - 40)
        jumpabs right left top_digit
        div left right left
        mul scale left left
        return
top_digit: sub left right left
        div left right left
        mul scale left left
        add scale left left
        return

# Shifts both operands up until the divisor is normal.
routine divide_fractions
        jumpabs half right normal
        norm right scale exponent
        div right exponent scale            # 2^-n
        div left scale left
        div left exponent left
        return
normal: div left right left
        return

