== empty blocks and idle branches | flow
proc @f (a, c) -> i64 = fun g (y) = return y + 1 and h (x) = g (x) in if c then h (a) else g (a)
=>
proc @f (a, c) -> i64 = return a + 1

== neighbouring cases with one successor are a range | flow
proc @f (x) -> i64 = fun g () = return 1 in switch x case 3 then g () case 4 then g () case 5 then g () else return 0
=>
proc @f (x) -> i64 = let i = x + -3 in let c = leu.i32(i, 2) in if c then return 1 else return 0

== an edge that decides the test after the join | thread simplify flow
proc @f (c, x) -> i64 =
  fun test (ok) = if ok != 0 then return 1 else return 2 in
  if c != 0 then test (x) else test (0)
=>
proc @f (c, x) -> i64 =
  fun no () = return 2 in
  if c != 0 then if x != 0 then return 1 else no () else no ()

== a test that is made again | thread dve flow
proc @f (x) -> i64 =
  fun again () = if x < 10 then return 1 else return 2 in
  if x < 5 then let a = extern low () in again () else let b = extern high () in again ()
=>
proc @f (x) -> i64 =
  fun one () = return 1 in
  if x < 5 then let a = extern low () in one () else let b = extern high () in if x < 10 then one () else return 2

== the header of a loop is not copied | thread
proc @f (n) -> i64 = fun g (i) = if i < 5 then g (i + 1) else return i in g (0)
=> unchanged

== two states that alternate | states sccp dve flow
proc @f (n) -> i64 =
  fun step (state, i) =
    if i > 9 then return state else switch state case 0 then step (1, i + 2) case 1 then step (0, i * 3) else return 7
  in step (0, n & 7)
=>
proc @f (n) -> i64 =
  fun step0 (i) =
    let c = i > 9 in fun out (state) = return state in
    if c then out (0) else let j = i + 2 in if j > 9 then out (1) else step0 (j * 3)
  in step0 (n & 7)

== a state that is computed | states
proc @f (n) -> i64 =
  fun step (state, i) = switch state case 0 then step (i & 3, i + 1) case 1 then step (0, i) else return i in step (0, n)
=> unchanged

== a short arm | if-convert flow
proc @f (a, b) -> i64 = fun join (r) = return r in let c = a < b in if c then let d = b - a in join (d) else join (0)
=>
proc @f (a, b) -> i64 = let c = a < b in let d = b - a in return select(c, d, 0)

== two stores to one address | if-convert flow
proc @f (p, a, b) -> i64 = fun join () = return 0 in let c = a < b in if c then store(p, a); join () else store(p, b); join ()
=>
proc @f (p, a, b) -> i64 = let c = a < b in store(p, select(c, a, b)); return 0

== the index of the least keeps its branch | if-convert
proc @f (p) -> i64 =
  fun scan (i, best) =
    let c = load.i8(p + i) < load.i8(p + best) in
    fun join (b) = if i < 20 then scan (i + 1, b) else return b in
    if c then join (i) else join (best)
  in scan (1, 0)
=> unchanged

== so does a counter that wraps round | if-convert
proc @f (n) -> i64 =
  fun step (i, h) =
    let g = h + 1 in let c = g == 5 in
    fun join (k) = if i < 20 then step (i + 1, k) else return k in
    if c then join (0) else join (g)
  in step (0, n)
=> unchanged

== so does a special case of the state that it changes | if-convert
proc @f (n) -> i64 =
  fun step (i, k) =
    let c = k == 16 in
    fun join (m) = if i < 20 then step (i + 1, m + 1) else return m in
    if c then join (n) else join (k)
  in step (0, 0)
=> unchanged

== a store is not invented | if-convert
proc @f (p, a) -> i64 = fun join () = return 0 in if a then store(p, a); join () else join ()
=> unchanged

== a division is not made early | if-convert
proc @f (a, b) -> i64 = fun join (r) = return r in if b then join (divs(a, b)) else join (0)
=> unchanged

== a load is not made early | if-convert
proc @f (p, a) -> i64 = fun join (r) = return r in if a then join (load(p)) else join (0)
=> unchanged

== a branch with a hint stays | if-convert
proc @f (a) -> i64 = fun join (r) = return r in if a then unlikely join (1) else join (7)
=> unchanged

== two bounds are a range | merge-tests dve
proc @f (c: i32) -> i64 = fun no () = return 0 in if c < 48 then no () else if c > 57 then no () else return 1
=>
proc @f (c: i32) -> i64 = let i = c + -48 in let t = leu.i32(i, 9) in if t then return 1 else return 0

== two values that differ in one bit | merge-tests dve
proc @f (c: i32) -> i64 = fun yes () = return 1 in if c == 69 then yes () else if c == 101 then yes () else return 0
=>
proc @f (c: i32) -> i64 = let l = c | 32 in let t: i32 = l == 101 in if t then return 1 else return 0

== three values are a mask | merge-tests simplify dve
proc @f (c: i32) -> i64 =
  fun yes () = return 1 in if c == 32 then yes () else if c == 9 then yes () else if c != 10 then return 0 else yes ()
=>
proc @f (c: i32) -> i64 =
  fun no () = return 0 in
  let near = leu.i32(c, 32) in
  if near then let b = shru(0x100000600, c) & 1 in let t: i32 = b != 0 in if t then return 1 else no () else no ()

== a branch on the value itself is a test too | merge-tests dve
proc @f (c: i32) -> i64 = fun yes () = return 1 in if c == 1 then yes () else if c then return 0 else yes ()
=>
proc @f (c: i32) -> i64 = let t = leu.i32(c, 1) in if t then return 1 else return 0

== but not if its sum is used again | merge-tests
proc @f (c: i32) -> i32 = fun yes () = return 1 in if c == 1 then yes () else let d = c + -2 in if d then return d else yes ()
=> unchanged

== tests that leave with different arguments | merge-tests
proc @f (c: i32) -> i64 = fun out (r) = return r in if c < 48 then out (1) else if c > 57 then out (2) else return 0
=> unchanged

== constants come from a table, and a gap takes the default | switch-tables simplify dve
proc @f (x: i32) -> i32 =
  fun join (r: i32) = return r in
  switch x case 1 then join (31) case 2 then join (28) case 3 then join (-1) case 5 then join (30) else join (0)
=>
data @f.table.0 {local, readonly, size 5, align 1} = "\x1f\x1c\xff\x00\x1e"
proc @f (x: i32) -> i32 =
  fun join (r: i32) = return r in
  let i = x + -1 in let c = leu.i32(i, 4) in
  if c then join (sext.i32(load.i8(zext.i64(i) + @f.table.0))) else join (0)

== a case that passes a variable | switch-tables
proc @f (x: i32) -> i32 =
  fun join (r: i32) = return r in
  switch x case 1 then join (31) case 2 then join (x) case 3 then join (9) case 4 then join (30) else join (0)
=> unchanged

== a binary search in memory of unknown size keeps its branch | if-convert
proc @f (p, x: i8) -> i64 =
  fun search (lo, hi) =
    let m = (lo + hi) >> 1 in let c = load.i8(p + m) < x in
    fun join (l, h) = if l < h then search (l, h) else return l in
    if c then join (m + 1, hi) else join (lo, m)
  in search (0, 32)
=> unchanged

== two loads from one base | if-convert flow dve
proc @f (p, c) -> i64 = fun join (v) = return v in if c then join (load(p)) else join (load(p + 8))
=>
proc @f (p, c) -> i64 = return load(p + select(c, 0, 8))

== the lesser of two floats | if-convert flow simplify dve
proc @f (x: f64, y: f64) -> f64 = let c = flt.i32(x, y) in fun join (v: f64) = return v in if c then join (x) else join (y)
=>
proc @f (x: f64, y: f64) -> f64 = return min(x, y)

== an edge that passes a comparison branches on it | thread simplify flow
proc @f (a, b, n) -> i64 =
  fun yes () = return 1 and no () = return 2 and test (t) = if t then yes () else no () in
  if n != 0 then test (a < b) else test (0)
=>
proc @f (a, b, n) -> i64 = fun no () = return 2 in if n != 0 then if a < b then return 1 else no () else no ()

== a variable does not stand in for undef outside its scope | flow
proc @f (x) -> i64 = fun join (v, w) = return w in if x then join (x * x, 1) else join (undef, 2)
=> unchanged

== a way that is stuck is not taken | flow
proc @f (x) -> i64 = if x == 3 then unreachable else return x
=>
proc @f (x) -> i64 = let unused = x == 3 in return x

== addresses and floats come from tables too | switch-tables simplify flow dve
data @d {size 8, align 8} = "abcdefgh"
proc @f (x) -> f64 =
  fun join (a, r: f64) = return r + stof.f64(load.i8(a)) in
  switch x case 0 then join (@d, 1.0) case 1 then join (@d+1, 2.0) case 2 then join (@d+5, 0.0) case 3 then join (@d, 0.0) else unreachable
=>
data @d {size 8, align 8} = "abcdefgh"
data @f.table.0 {local, readonly, size 4, align 1} = "\x00\x01\x05"
data @f.table.1 {local, readonly, size 32, align 8} = zero 6, "\xf0\x3f", zero 7, "\x40", zero 16
proc @f (x) -> f64 =
  let a = sext.i64(load.i8(x + @f.table.0)) + @d in let r = load.f64((x << 3) + @f.table.1) in return r + stof.f64(load.i8(a))

== addresses of objects that have escaped | switch-tables simplify flow dve
data @d {size 1} = "d" data @e {size 1} = "e"
proc @f (x) -> i8 =
  fun join (a) = return load.i8(a) in
  switch x case 0 then join (@d) case 1 then join (@e) case 2 then join (@e) case 3 then join (@d) else unreachable
=>
data @d {size 1} = "d" data @e {size 1} = "e"
data @f.table.0 {local, readonly, size 32, align 8} = @d, @e, @e, @d
proc @f (x) -> i8 = let a = load((x << 3) + @f.table.0) in return load.i8(a)

== no table lets a global escape | switch-tables
data @d {local, size 2} = "de"
proc @f (x) -> i8 =
  fun join (a) = if a == 0 then return 0 else return load.i8(a) in
  switch x case 0 then join (@d) case 1 then join (0) case 2 then join (@d+1) case 3 then join (@d) else unreachable
=> unchanged

== a choice between results | join-returns if-convert flow
proc @f (a, b) -> i64 = let c = a < b in if c then return a else return 7
=>
proc @f (a, b) -> i64 = let c = a < b in return select(c, a, 7)

== a step that depends on the byte just read keeps its branch | if-convert
proc @f (p) -> i64 =
  fun scan (i) =
    let c = load.i8(p + i) < 0 in
    fun join (n) = let j = i + n in if j < 40 then scan (j) else return j in
    if c then join (3) else join (1)
  in scan (0)
=> unchanged

== a count of such bytes does not | if-convert flow
proc @f (p) -> i64 =
  fun scan (i, sum) =
    let c = load.i8(p + i) < 0 in
    fun join (n) = if i < 40 then scan (i + 1, sum + n) else return sum in
    if c then join (3) else join (1)
  in scan (0, 0)
=>
proc @f (p) -> i64 =
  fun scan (i, sum) = let n = select(load.i8(p + i) < 0, 3, 1) in if i < 40 then scan (i + 1, sum + n) else return sum in scan (0, 0)

== a test of a number goes, with what only it reached | uce
proc @f (x) -> i64 = fun g () = return 1 and h () = return x in if 0 then g () else h ()
=>
proc @f (x) -> i64 = fun h () = return x in h ()

== a switch becomes a test, and then its operand a constant | flow
proc @f (p) -> i64 =
  fun g (x) =
    fun a () = store(p, 1); return 1 and b () = store(p, 2); return 2
    in switch x case 0 then a () case 2..5 then b () else a ()
  in g (1)
=>
proc @f (p) -> i64 =
  let d = 1 + -2 in let c = leu.i32(d, 3) in if c then store(p, 2); return 2 else store(p, 1); return 1
