== the step of a merge | hoist-common if-convert flow
proc @f (p, q) -> i64 =
  let i = load(p) in let j = load(q) in let c = i < j in fun join (m, n) = return m ^ n in
  if c then store(p + 8, i); join (i + 1, j) else store(p + 8, j); join (i, j + 1)
=>
proc @f (p, q) -> i64 =
  let i = load(p) in let j = load(q) in let c = i < j in let a = p + 8 in let i1 = i + 1 in let j1 = j + 1 in
  store(a, select(c, i, j)); let m = select(c, i1, i) in let n = select(c, j, j1) in return m ^ n

== a load does not rise above a store | hoist-common
proc @f (p, q, c) -> i64 = if c then store(q, 1); return load(p) else return load(p)
=> unchanged

== a cycle of dead variables | dve
proc @f (x) -> i64 = fun g (i, n) = let m = n + i in if i > 0 then g (i - 1, m) else return 0 in g (x & 7, x * x)
=>
proc @f (x) -> i64 = fun g (i) = if i > 0 then g (i - 1) else return 0 in g (x & 7)

== actions and volatile loads stay | dve
proc @f (p) -> i64 = let a = extern read () in let b = load(p) {volatile} in let c = load(p) in return 0
=>
proc @f (p) -> i64 = let a = extern read () in let b = load(p) {volatile} in return 0

== a constant that holds only because a branch is never taken | sccp flow
proc @f (n) -> i64 =
  fun g (x, i) = if x == 1 then if i > 0 then g (x, i - 1) else return x else g (2, i) in g (1, n & 7)
=>
proc @f (n) -> i64 = fun g (i) = if i > 0 then g (i - 1) else return 1 in g (n & 7)

== a division by zero is not folded | sccp
proc @f (n) -> i64 = if n then return 1 else return divs(1, 0)
=> unchanged

== counters that move in step | gvn
proc @f (n) -> i64 = fun g (i, j) = let a = i + 1 in let b = j + 1 in if a < n then g (a, b) else return b in g (0, 0)
=>
proc @f (n) -> i64 = fun g (i) = let a = i + 1 in if a < n then g (a) else return a in g (0)

== counters that only start alike | gvn
proc @f (n) -> i64 = fun g (i, j) = let a = i + 1 in let b = j + 2 in if a < n then g (a, b) else return b in g (0, 0)
=> unchanged

== a survivor keeps only the promises that both made | gvn
proc @f (x, y) -> i64 = let a = x + y {nowrap} in let b = y + x in if a < 0 then return b else return 0
=>
proc @f (x, y) -> i64 = let a = x + y in if a < 0 then return a else return 0

== what is computed in the other arm is out of scope | gvn
proc @f (x, y) -> i64 = if x then return x * y else return x * y
=> unchanged

== a quotient of what is not negative | ranges simplify dve flow
proc @f (i: i32) -> i32 = if i >= 0 then let q = divs(i, 3) in if i > -5 then return q else return 7 else return 0
=>
proc @f (i: i32) -> i32 = if i >= 0 then return divu(i, 3) else return 0

== half of an even number | ranges
proc @f (n) -> i64 = if (n & 1) == 0 then return divs(n, 2) ^ divs(n, 4) else return divs(n, 2)
=>
proc @f (n) -> i64 = if (n & 1) == 0 then return (n >> 1) ^ divs(n, 4) else return divs(n, 2)

== a counter that starts at zero and cannot wrap is not negative | signs
proc @f (n: i32) -> i64 =
  fun g (i: i32, s) = let w = sext.i64(i) in let t = s ^ w in let j = i + 1 {nowrap} in if j < n then g (j, t) else return t in g (0, 0)
=>
proc @f (n: i32) -> i64 =
  fun g (i: i32, s) = let w = zext.i64(i) in let t = s ^ w in let j = i + 1 {nowrap} in if j < n then g (j, t) else return t in g (0, 0)

== a test before the loop bounds what was computed before the test | signs
proc @f (x: i32, n) -> i64 =
  let y = x + 1 in
  if ltu(x, 9) then
    fun g (v: i32, i) = let w = sext.i64(v) in let j = i + w in if j < n then g (y, j) else return j in g (x, 0)
  else return 0
=>
proc @f (x: i32, n) -> i64 =
  let y = x + 1 in
  if ltu(x, 9) then
    fun g (v: i32, i) = let w = zext.i64(v) in let j = i + w in if j < n then g (y, j) else return j in g (x, 0)
  else return 0

== a signed order says nothing of the unsigned one | ranges
proc @f (x, y) -> i64 = if x < y then if ltu(x, y) then return 1 else return 2 else return 3
=> unchanged

== a switch that covers every value needs no default | ranges
proc @f (x) -> i64 = let k = x & 1 in switch k case 0 then return 5 case 1 then return 6 case 2 then return 7 else return 8
=>
proc @f (x) -> i64 = let k = x & 1 in switch k case 0 then return 5 case 1 then return 6 case then return 7 else unreachable

== by ten | divide simplify dve
proc @f (x: i32) -> i32 = return divu(x, 10)
=>
proc @f (x: i32) -> i32 = return trunc.i32(shru(zext.i64(x) * 0xcccccccd, 35))

== a remainder and its quotient take one division | divide gvn
proc @f (x, y) -> i64 = let r = rems(x, y) in if r then return r else return divs(x, y)
=>
proc @f (x, y) -> i64 = let q = divs(x, y) in let r = x - q * y in if r then return r else return q

== into the arm that uses it | sink
proc @f (p, x, y) -> i64 = let a = x * y in let b = load(p) in if x then return a + b else return 0
=>
proc @f (p, x, y) -> i64 = if x then let a = x * y in let b = load(p) in return a + b else return 0

== a load does not pass a store | sink
proc @f (p, q, x) -> i64 = let b = load(p) in store(q, x); if x then return b else return 0
=> unchanged

== not into a loop | sink
proc @f (x, n) -> i64 =
  let a = x * x in
  fun g (i) = if i == 3 then let e = extern show (a) in g (4) else if i < n then g (i + 1) else return 0 in g (0)
=> unchanged

== invariants together, the accumulator last | reassociate dve
proc @f (p, k: i32, n: i32) -> i32 =
  fun g (sum: i32, i) =
    let v = load.i32(p + i) in let a = sum + k in let b = a + v in let c = b + n in
    if i < 16 then g (c, i + 4) else return c
  in g (0, 0)
=>
proc @f (p, k: i32, n: i32) -> i32 =
  fun g (sum: i32, i) =
    let fixed = k + n in let v = load.i32(p + i) in let early = fixed + v in let c = early + sum in
    if i < 16 then g (c, i + 4) else return c
  in g (0, 0)

== constants meet across a difference | reassociate simplify dve
proc @f (x: i32, y: i32) -> i32 = return (x + 5) - (y + 2)
=>
proc @f (x: i32, y: i32) -> i32 = return (x - y) + 3

== a difference of addresses is kept together | reassociate
proc @f (p, q, r) -> i64 = fun g (a) = return load(a) in g ((((q - p) + 1) + r) + 1)
=> unchanged

== both halves of a conjunction hold | ranges dve flow
proc @f (x, y) -> i64 = if (x > 3) & (y > 3) then if y > 2 then return 1 else return 2 else return 3
=>
proc @f (x, y) -> i64 = if (x > 3) & (y > 3) then return 1 else return 3

== the carried operand of a minimum comes last | reassociate dve
proc @f (p, q) -> i8 =
  fun g (least: i8, i) =
    let a = load.i8(p + i) in let b = load.i8(q + i) in let m = mins(mins(least, a), b) in
    if i < 16 then g (m, i + 1) else return m
  in g (100, 0)
=>
proc @f (p, q) -> i8 =
  fun g (least: i8, i) =
    let a = load.i8(p + i) in let b = load.i8(q + i) in let m = mins(mins(a, b), least) in
    if i < 16 then g (m, i + 1) else return m
  in g (100, 0)

== an undef is chosen before it is copied | settle-undef
proc @f (a) -> i64 = let x: i64 = undef in return (x ^ a) ^ x
=>
proc @f (a) -> i64 = let x = 0 in return (x ^ a) ^ x

== estimates of a choice | estimates
proc @f (c) -> i64 =
  fun g (x) = let y = x - 4 {nowrap} in let a = overestimate(y) in let b = underestimate(y) in return (a >= y) & (b <= y)
  in if c then g (10) else g (20)
=>
proc @f (c) -> i64 =
  fun g (x) = let y = x - 4 {nowrap} in let a = 16 in let b = 6 in return (a >= y) & (b <= y)
  in if c then g (10) else g (20)

== estimates of a counter | estimates
proc @f (n) -> i64 =
  fun g (x) = let a = overestimate(x) in let b = underestimate(x) in if x > (n & 7) then let y = x - 1 {nowrap} in g (y) else return (a >= x) & (b <= x)
  in g (30)
=>
proc @f (n) -> i64 =
  fun g (x) = let a = 30 in let b = -9223372036854775808 in if x > (n & 7) then let y = x - 1 {nowrap} in g (y) else return (a >= x) & (b <= x)
  in g (30)

== an estimate of a parameter waits for inlining | own-estimates
proc @f (x) -> i64 = let a = overestimate(x) in return a >= x
=> unchanged
