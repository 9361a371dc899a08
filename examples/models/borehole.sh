#!/bin/sh
# The flow of water through a borehole between two aquifers, in m3 a year (Harper and Gupta, 1983).
# Reads params.txt, one number a line: rw, r, Tu, Hu, Tl, Hl, L, Kw, then two site values that the flow does not
# depend on. Writes out.txt.
LC_ALL=C exec awk '
function fail(message) { print "borehole: " message | "cat >&2"; exit 1 }
BEGIN {
  while ((status = (getline line < "params.txt")) > 0) {
    if (line ~ /^[ \t\r]*$/) continue
    if (line !~ /^[ \t]*[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?[ \t\r]*$/) fail("not a number: " line)
    x[++count] = line + 0
  }
  if (status < 0) fail("cannot open params.txt")
  if (count != 10) fail("expected 10 numbers in params.txt, found " count + 0)
  rw = x[1]; r = x[2]; Tu = x[3]; Hu = x[4]; Tl = x[5]; Hl = x[6]; L = x[7]; Kw = x[8]
  if (rw <= 0 || r <= rw || Tu <= 0 || Tl <= 0 || L <= 0 || Kw <= 0) fail("rw, Tu, Tl, L, Kw and r - rw must be positive")
  reach = log(r / rw)
  flow = 2 * atan2(0, -1) * Tu * (Hu - Hl) / (reach * (1 + 2 * L * Tu / (reach * rw * rw * Kw) + Tu / Tl))
  printf "%.17g\n", flow > "out.txt"
}'
