il 1
target amd64

data @table {tentative, size 256, align 4}
data @version {size 4, align 4} = "*"
data @borrowed {threadlocal, size 4, align 4} = "\t"
data @other_entry {section "entries", readonly, size 4, align 4} = "\f"

proc @replaced () -> i32 =
  return 2

proc @twice (n: i32) -> i32 =
  let t1 = 2 * n {nowrap} in
  return t1

proc @fill () =
  i: i32 := 0;
  fun loop (i: i32) =
    let t1: i32 = i < 64 in
    fun done () =
      return ()
    in
    if t1 then
      let t2 = i * i {nowrap} in
      let t3 = sext.i64(i) in
      let t4 = t3 * 4 {nowrap} in
      let t5 = @table + t4 in
      store(t5, t2) {class 3};
      fun next () =
        i := i + 1 {nowrap};
        loop (i)
      in
      next ()
    else done ()
  in
  loop (i)

proc @swap (result, p byval {size 16, align 8, i32 0, f64 8}, h byval {size 1, align 1, hollow, i8 0}, l byval {size 40, align 8, i64 0, i64 8, i64 16, i64 24, i64 32}, z byval {size 16, align 8, complex, f64 0, f64 8}) -> byval {size 16, align 8, i32 0, f64 8} =
  slot $p {size 16, align 8}
  slot $l {size 40, align 8}
  slot $tmp {size 16, align 8}
  memcopy($p, p, 16);
  memcopy($l, l, 40);
  let t1 = load.f64(z) in
  let z_re = t1 in
  memset($tmp, 0, 16);
  let t2 = load.f64($p+8) {class 7, field 8 of 16} in
  let t3 = load.i64($l+32) {class 4, field 0 of 40} in
  let t4 = stof.f64(t3) in
  let t5 = t2 + t4 in
  let t6 = ftos.i32(t5) in
  store($tmp, t6);
  let t7 = load.i32($p) {class 3, field 0 of 16} in
  let t8 = stof.f64(t7) in
  let t9 = t8 + z_re in
  store($tmp+8, t9);
  memcopy(result, $tmp, 16);
  return ()
