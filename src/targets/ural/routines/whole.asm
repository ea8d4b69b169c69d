# Whole numbers, in units of 2^-34. The spare lowest bit keeps their halves exact.

# With right = m 2^k and 1/2 <= |m| < 1, the product is left/2 2^k m 2. No step loses a bit,
# and none is larger than the product.
routine multiply_wholes
        norm mantissa               # S = k - 34, in short units
        jumpif give_zero
        sign plus_zero
        loadr whole_one
        shift
        store exponent              # 2^-k
        load left
        mul half
        div exponent
        mul mantissa
        div half
        return

# For left >= 0 and right = m 2^k > 0. Dividing by m gives k bits below the whole quotient. A
# remainder keeps them more than one unit short of the next, so rounding cannot carry into it.
routine divide_wholes
        norm mantissa
        store exponent
        load left
        mul half
        div mantissa
        store mantissa
        number 4041                 # -33
        sub exponent                # 1 - k
        loadr mantissa
        shift
        and whole_mask
        return

