"""Each case is a tiny calculation; `#!` after the faulty line gives words of the expected message or hint."""

import pytest
from helpers import calc, error_of

CASES = r"""
x = 1 m + 2 MPa #! cannot add a length (m) and a stress (MPa)

x = 2 m -> kN #! a length (m), but `kN` is for a force

check 1 m <= 1 kN #! cannot compare a length

x = 1 m + 5 #! needs its unit

x = 3.6 t/m^2 -> kPa #! mass against force

x = ln(2 m) #! number(x, m)

x = 0.3 * (30 MPa)^(2/3) #! quantity(0.3 * number(f, MPa)^(2/3), MPa)

x = 2^(1 m) #! exponent must be a plain number

x = sin(30) #! write `30 deg`

x = tan(90 deg) #! undefined for 90 deg

x = 1500 rpm -> rad/s #! neither a radian nor a plain number

x = 50 Hz -> rad/s #! a cycle is 2π radians

x = 2 * 20 degC #! Celsius reading cannot be multiplied

x = 20 degC + 5 degC #! a difference is in `K`

x = 20 degC -> K #! kelvin(t)

x = sqrt(-4) #! square root of a negative number

x = (-8)^(1/3) #! no fractional power

x = 9^9^9^9 #! too large

x = 1e999 #! out of range

x = round_up(372 mm) #! needs a step

f_cd = 1
x = f_dc #! did you mean `f_cd`?

x = сos(1) #! one has Cyrillic letters

x = 2 * m #! a unit stands straight after a number

x = log(2) #! `ln` for the natural logarithm

b = 2
x = b(1 + 2) #! is a value, not a function

x = sqrt(1, 2) #! takes 1 argument, not 2

x = 2 mPa #! did you mean `MPa`?

h = 3 m
x = 2 m*h #! for the unit, use brackets: `[m*h]`

b = 3 m
x = 2 m*b #! put spaces around the operator

b = 3
x = 2 b #! write the product with `*`

h = 3 m
x = given(h) #! `given([h])` for the unit, or `given(default=h)`

x = max(0,5, 20) #! two readings

x = 1
x = 2 #! already defined at note.md:5

x = (1 + 2 #! close the bracket

x = 1 + 2) #! never opened

x = 1 + * 2 #! an operator needs a value on each side

x = 2 (3) #! an operator is missing

x = 1 if 2 > 1 #! expected `else`

x <= 1 #! starts with `check`

x = "abc #! open and close it

x = 1 {digit=3} #! did you mean `digits`?

x = 1 {digits=0} #! from 1 to 14

x = 1 {symbol="\input{secret}"} #! `\input` is not available

check 1 + 1 #! expected a condition

x = 2 * given(1) #! whole right side

pi = 3 #! constant

sqrt(x) = x #! built-in

f(x) = f(x) #! calls itself

f(x) = x + y #! unknown name `y`

if 1 > 0 #! ends with a colon
    x = 1

if 1 > 0: #! block is empty
x = 1

else: #! has no `if`
    x = 1

until 1 > 0 #! belongs directly in an indented `iterate` block

x = [1 m, 2 s] #! cannot put in one array

x = [1, 2] + [1, 2, 3] #! differ in length

a = [1, 2]
x = a[0] #! positions run from 1 to 2

x = table("../outside.csv") #! outside the project folder

x = table("steel/bukling") #! did you mean `steel/buckling`?

x = solve(y^2 + 1 == 0, y, -1, 1) #! no root from -1 to 1

x = solve(y^2 == 1, y, -2, 2.1) #! several roots

x = solve((1 if y > 1.3 else -1) == 0, y, 1, 2) #! no root

x = solve(y == 1 kN, y, 0 m, 1 m) #! cannot subtract a length

x = integrate(1 / y, y, 0, 1) #! does not converge

x = integrate(1 / abs(y - 0.31), y, 0, 1) #! at y = 0.31

x = integrate(1 / y^2, y, 0, 1) #! does not converge

x = integrate(1 / (y - 0.3), y, 0, 1) #! does not converge

x = integrate(sqrt(y - 0.9), y, 0, 1) #! square root of a negative

x = maximize(1 / (y - 0.3001)^2, y, 0, 1) #! grows without limit

x = diff(abs(y), y, 0) #! kink

x = integrate(exp(sin(y)), y, 0, 1) {closed_form} #! no closed form

choose d in [1, 2]: #! none of the 2 candidates for `d` passes
    check d > 5

choose d in [1, 2]: #! no `check`
    x = d

choose d in [1, 2]:
    x = 1 / (d - 1) #! division by zero
    check x > 0

iterate x = 1: {max=5}
    y = x + 1
    until y == x #! does not converge in 5 passes
    next x = y

iterate x = 1: #! does not say how `x` changes
    until x > 0

table t:
    column a
    row 1 m
    row 1 s #! `m` is for a length

table t:
    column a
    row 1, 2 #! 2 values for 1 columns

figure f:
    1 + 1 #! names a drawing
"""


@pytest.mark.parametrize("case", CASES.strip().split("\n\n"))
def test_error(case):
    lines = case.split("\n")
    faulty = next(index for index, line in enumerate(lines) if "#!" in line)
    lines[faulty], words = lines[faulty].split(" #! ")
    error = error_of(calc, "\n".join(lines))
    assert words in " ".join([error.message, *error.hints]), str(error)
    assert (error.file, error.line) == ("note.md", 5 + faulty)


@pytest.mark.parametrize("expression", ["(" * 500 + "1" + ")" * 500, "1" + " + 1" * 2000, "-" * 2000 + "1"])
def test_a_monstrous_formula_is_refused(expression):
    assert "split it into named steps" in error_of(calc, f"x = {expression}").hints


def test_the_longest_allowed_formula_prints():
    assert calc("a = 1\nx = a" + " + a" * 199)["x"] == 200
