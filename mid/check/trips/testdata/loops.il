== two arrays, under a test | vectorise | dependence
proc @f (a, b, c, n) -> i64 =
  fun body (i) =
    let x = load.f64(b + i*8) [ |{volatile}|same trips] in
    store(a + i*8 + [0|8|same accesses], x [*|+|same lanes] [3.0|2.0|same lanes]);
    let j = i + 1 {nowrap} in
    if j [<|<=|same trips] n then body (j) else return j
  in
  if 0 [<|!=|same trips] n then body (0) else return 0

== a load ahead of a store, backwards | vectorise
proc @f (a, n) -> i64 =
  fun body (i) =
    let p = a - i*4 in
    store(p, load.i32(p - 4) + trunc.i32(i));
    let j = i + [1|2|same trips] {nowrap} in
    if j < n then body (j) else return 0
  in
  if 0 < n then body (0) else return 0

== a distance that is known only at run time | vectorise | dependence
proc @f (a, n, m, k) -> i64 =
  let from = a + (m & 3) * 8 in
  let to = a + (k & 3) * 8 in
  fun body (i) =
    store(to + i*8, load.i64(from + i*8) ^ 1);
    let j = i + 1 {nowrap} in
    if j < n then body (j) else return 0
  in
  if 0 < n then body (0) else return 0

== types let a load pass a store | vectorise
proc @f (a, b, c, n) -> i64 =
  fun body (i) =
    let scale = load.i64(c) {field 0 of 16} in
    let x = load.i64(b + i*8) {class [3|5|same accesses]} in
    store(a + i*8, x + scale) {class 5, field [8|0|dependence] of 16};
    let j = i + 1 {nowrap} in
    if j < n then body (j) else return 0
  in
  if 0 < n then body (0) else return 0

== bytes in narrow lanes | vectorise
proc @f (a, b, n) -> i64 =
  let low = n & [127|255|same lanes] in
  fun body (i) =
    let x = zext.i32(load.i8(a + i)) in
    let y = [mins|maxs|same lanes](x & [127|255|same lanes], trunc.i32(low)) + 100 in
    let z = select(y > [150|406|same lanes], y >> [1|2|same lanes], abs(y - 120)) in
    store(a + i, trunc.i8(z));
    let j = i + 1 {nowrap} in
    if j < n then body (j) else return 0
  in
  if 0 < n then body (0) else return 0

== a shift by a constant that is no number | vectorise
data @g {size 8, align 8}
proc @f (a, n) -> i64 =
  fun body (i) =
    store(a + i, trunc.i8(shl(zext.i32(load.i8(a + i)), @g)));
    let j = i + 1 {nowrap} in
    if j < n then body (j) else return 0
  in
  if 0 < n then body (0) else return 0

== truths as numbers | vectorise
proc @f (a, n, m) -> i64 =
  fun body (i) =
    let x = sext.i32(load.i16(a + i*2)) in
    let big: i32 = x * 100000 {nowrap} in
    let either = freeze([lts|ltu|same lanes].i32(big, 5)) [^|&|same lanes] eq.i32(x & 3, 1) in
    store(a + i*2, trunc.i16(select(m, either, x << [3|19|same lanes]) + select(x & [4|8|same lanes], 7, 9)));
    let j = i + 1 {nowrap} in
    if j < n then body (j) else return 0
  in
  if 0 < n then body (0) else return 0

== a stride that is not known | vectorise | dependence
proc @f (a, n, m) -> i64 =
  fun body (i) =
    let p = a + i*m in
    let x = load.f64(p) in
    store(p, 1.0 / x / (x + 2.0));
    let j = i + 1 {nowrap} in
    if j < n then body (j) else return 0
  in
  if 0 < n then body (0) else return 0

== a row and a column that start together | vectorise
proc @f (a, n) -> i64 =
  fun body (i) =
    let x = load.f64(a + i*40) in
    store(a + i*8, 1.0 / x / (x + 2.0));
    let j = i + 1 {nowrap} in
    if j < n then body (j) else return 0
  in
  if 0 < n then body (0) else return 0

== a product under a branch | vectorise
proc @f (a, n) -> i64 =
  fun body (i, s: i32) =
    let x = load.i32(a + i*4) in
    fun next (t: i32) = if i + 1 < n then body (i + 1, t) else return zext.i64(t) in
    if x < [0|s|regrouping] then next (s * (x | 1)) else next (s)
  in
  body (0, 3)

== divisions and a rotation | vectorise
proc @f (a, n) -> i64 =
  fun body (i) =
    let x = load.i32(a + i*4) in
    let small = x & [255|65535|same lanes] in
    let y = divs(x, [8|4|same lanes]) + remu(small, [10|11|same lanes]) + [divs|divu|same lanes](x, 2) in
    store(a + i*4, rotl(y, [3|4|same lanes]));
    let j = i + 1 {nowrap} in
    if j < n then body (j) else return 0
  in
  if 0 < n then body (0) else return 0

== conversions | vectorise
proc @f (a, n) -> i64 =
  fun body (i) =
    let x = [stof|utof|same lanes].f64(load.i32(a + i*4)) in
    store(a + i*4, ftos.i32(x / 3.0 / 5.0));
    let j = i + 1 {nowrap} in
    if j < n then body (j) else return 0
  in
  if 0 < n then body (0) else return 0

== integer sums | vectorise
proc @f (a, n) -> i64 =
  fun body (i, s, m) =
    let x = load.i64(a + i*8) in
    let t = [s|x|regrouping] - x [+|^|regrouping] 1 in
    let least = [minu|mins|regrouping](m, [x|s|regrouping]) in
    let j = i + 1 {nowrap} in
    if j < n then body (j, t, least) else return t ^ least
  in
  if 0 < n then body (0, 7, -1) else return 0

== the greatest magnitude, and a sum in order | vectorise
proc @f (a, n) -> i64 =
  fun body (i, s: f64, m: f64) =
    let x = load.f64(a + i*8) in
    let t = s [+|*|same trips] 1.0 / x / (x + 2.0) in
    let most = max([abs|copy|regrouping](x), m) in
    let j = i + 1 {nowrap} in
    if j < n then body (j, t, most) else return bitcast.i64(t) ^ bitcast.i64(most)
  in
  if 0 < n then body (0, 0.0, 0.0) else return 0

== the last value of a load | vectorise
proc @f (a, n) -> i64 =
  fun body (i) =
    let x = load.i64(a + i*8) in
    store(a + i*8, x * x + 1);
    let j = i + 1 {nowrap} in
    if j < n then body (j) else return x
  in
  if 0 < n then body (0) else return 0

== branches, and poison in one that few lanes take | vectorise
proc @f (a, n, m, k) -> i64 =
  let big = m * 4611686018427387904 {nowrap} in
  let other = k * 4611686018427387904 [ |{nowrap}|same lanes] in
  fun body (i) =
    fun next (y) = store(a + i*8, y); if i + 1 < n then body (i + 1) else return 0 in
    let x = load.i64(a + i*8) in
    if x [==|!=|same lanes] 5 then
      if x < big ^ other then next (1) else next (freeze(x + big))
    else next (x ^ 1)
  in
  body (0)

== a load under a branch | vectorise
proc @f (a, n) -> i64 =
  fun body (i, s) =
    let j = i + 1 in
    let ahead = a + j*8 in
    let x = load.i64(a + i*8 + [8|0|same accesses]) in
    fun next (t) = if j < n then body (j, t) else return t in
    if j != n then next (s + load.i64(ahead)) else next (s - x)
  in
  body (0, 0)

== a store in each arm | vectorise
proc @f (a, n) -> i64 =
  fun body (i) =
    let p = a + i*8 in
    let x = load.i64(p) in
    fun next () = if i + 1 < 8 then body (i + 1) else return 0 in
    if x < 0 then store.i64(p, 0) {class 4}; next () else store(p, x * 3) {class 5}; next ()
  in
  body (0)

== a store that may not happen, to a slot | vectorise
proc @f (a) -> i64 =
  slot $s {size 64, align 8}
  memcopy($s, a, 64);
  store(a, [a|$s|same accesses]);
  fun body (i) =
    fun next () = if i + 1 < 8 then body (i + 1) else return load.i64($s + 8) ^ load.i64($s + 48) in
    let p = $s + i*8 in
    if load.i64(p) < 0 then store.i64(p, 0); next () else next ()
  in
  body (0)

== a store that may not happen | vectorise
proc @f (a, n) -> i64 =
  fun body (i) =
    fun next () = if i + 1 < n then body (i + 1) else return 0 in
    let x = load.i32(a + i*4) in
    if x [<|<=|same accesses] 0 then store(a + i*4, x * [3|5|same lanes] + x * x); next () else next ()
  in
  body (0)

== a store that may not happen, by signs | vectorise
proc @f (a, n) -> i64 =
  fun body (i) =
    fun next () = if i + 1 < n then body (i + 1) else return 0 in
    let x = load.f64(a + i*8) in
    if x < [0.0|1.0|same accesses] then store(a + i*8, 1.0 / x); next () else next ()
  in
  body (0)

== a division before the loop | vectorise
proc @f (a, n, m) -> i64 =
  fun body (i) =
    store(a + i*8, load.i64(a + i*8) + divu(100, [m|n|same accesses]));
    let j = i + 1 {nowrap} in
    if j < n then body (j) else return 0
  in
  if 0 < n then body (0) else return 0

== sums of columns | vectorise-nests | dependence
proc @f (a, b, c, n) -> i64 =
  fun outer (i) =
    fun inner (k, s: f64) =
      let t = s [+|-|same lanes] load.f64(a + k*8) * load.f64(b + k*200 + i*8) in
      store(c + i*8, t);
      if k + 1 < [5|i|same] then inner (k + 1, t)
      else if i + 1 < n then outer (i + 1) else return 0
    in
    inner (0, 0.0)
  in
  if 0 < n then outer (0) else return 0

== columns of one matrix | vectorise-nests | dependence
proc @f (a, n, m) -> i64 =
  let row = m * 32 in
  fun outer (i) =
    fun inner (k, s: f64) =
      let p = a + k*row + i*8 in
      let t = s + load.f64(p) in
      store(p + row, t);
      if k + 1 < 3 then inner (k + 1, t)
      else if i + 1 < n then outer (i + 1) else return 0
    in
    inner (0, 0.0)
  in
  if 0 < n then outer (0) else return 0

== rows of one matrix | vectorise-nests
proc @f (a, n) -> i64 =
  fun outer (i) =
    fun inner (k, s: f64) =
      let p = a + i*32 + k*8 in
      let t = s + 1.0 / load.f64(p) in
      store(p, t);
      if k + 1 < [4|5|same lanes] then inner (k + 1, t)
      else if i + 1 < n then outer (i + 1) else return 0
    in
    inner (0, 0.0)
  in
  if 0 < n then outer (0) else return 0

== trips in turn, with another exit | unroll
proc @f (a, n) -> i64 =
  fun body (i, s) =
    let t = s [^|+|same trips] load.i64(a + i*8) in
    let j = i + 1 {nowrap} in
    if t & 15 == 0 then return i
    else if j < n then body (j, t) else return t
  in
  if 0 [<|!=|same trips] n then body (0, 0) else return 0

== a limit that may be the greatest number | unroll | same trips
proc @f (n) -> i64 =
  let limit = trunc.i8(n * 2 + 173) in
  fun body (i: i8, s) =
    let j = i + 1 in
    let t = s * 3 + 1 in
    if leu.i32(j, limit) then body (j, t) else return t
  in
  body (-96, 0)

== a limit that may be poison | unroll
proc @f (a, n, m) -> i64 =
  let sum = n + m [ |{nowrap}|same trips] in
  let limit = sum >> 1 in
  fun body (i) =
    if load.i64(a + i*8) < 0 then return i
    else if i + 1 < limit then body (i + 1) else return -1
  in
  body (0)

== fill | idioms
proc @f (a, n) -> i64 =
  let length = n * 4 in
  fun body (i) =
    store.i64(a + i*[8|16|same accesses], [-1|255|same lanes]);
    let j = i + 1 {nowrap} in
    if j [<|<=|same accesses] length then body (j) else return j
  in
  if 0 < length then body (0) else return 0

== copy, backwards | idioms
proc @f (a, b, c, n) -> i64 =
  let length = n * 4 in
  fun body (i) =
    store(a - i*8, load.i64([b|c|same accesses] - i*8));
    let j = i + 1 {nowrap} in
    if j < length then body (j) else return 0
  in
  if 0 < length then body (0) else return 0

== copy to a slot | idioms
proc @f (a, b, n) -> i64 =
  slot $s {size 1024, align 8}
  let from = select(n, a, [b|$s|dependence]) in
  fun body (i) =
    store($s + i*8 + 8, load.i64(from + i*8));
    if i + 1 < 100 then body (i + 1) else return load.i64($s + 800)
  in
  body (0)
