il 1
target amd64

data @table {tentative, size 16, align 4}
data @version {tentative, size 4, align 4}
data @own {threadlocal, size 4, align 4} = "\x05"
data @own_zero {threadlocal, size 4, align 4}
data @kept {hidden, used, size 4, align 4} = "\x03"
data @entry {section "entries", readonly, size 4, align 4} = "\v"
data @words {local, readonly, size 16, align 8} = @.str.19,
  @.str.20+1
data @.str.19 {local, readonly, size 5, align 1} = "zero"
data @.str.20 {local, readonly, size 4, align 1} = "one"
data @seven {local, size 4, align 4} = "\a"
data @counter {local, size 4, align 4}
data @back {local, size 200, align 8}
data @started {local, size 4, align 4}
data @.str.30 {local, readonly, size 8, align 1} = "end %d\n"
data @.str.39 {local, readonly, size 11, align 1} = "arrays %d\n"
data @.str.41 {local, readonly, size 24, align 1} = "symbols %d %d %d %d %d\n"
data @.str.42 {local, readonly, size 18, align 1} = "threads %d %d %d\n"
data @.str.43 {local, readonly, size 15, align 1} = "data %d %s %d\n"
data @.str.44 {local, readonly, size 19, align 1} = "calls %d %g %d %d\n"
data @.str.45 {local, readonly, size 26, align 1} = "numbers %d %d %.3f %.2Lf\n"

proc @replaced () -> i32 {weak} =
  return 1

proc @first () {local} =
  store.i32(@started, 1) {class 3};
  return ()

proc @second () {local} =
  let t1 = load.i32(@started) {class 3} in
  let t2 = t1 << 1 {nowrap} in
  store(@started, t2) {class 3};
  return ()

proc @last () {local} =
  let t1 = load.i32(@started) {class 3} in
  let t2 = call.i32 @printf(@.str.30, ..., t1) in
  return ()

proc @sum (count: i32, ...) -> i32 {noinline, align 32} =
  slot $list {size 24, align 8}
  vastart($list);
  let t1 = vaarg($list) {sig (i64 byval {size 16, align 8, i32 0, f64 8})} in
  let tmp = load.i32(t1) in
  let t2: i32 = count != 0 in
  fun done (p: i32) =
    return p
  in
  if t2 then
    fun b1 (count.1: i32, p.1: i32) =
      let count.2 = count.1 + -1 {nowrap} in
      let t3 = vaarg($list) {sig (i32)} in
      let t4 = load.i32(t3) in
      let p.2 = p.1 + t4 {nowrap} in
      let t5: i32 = count.1 != 1 in
      if t5 then b1 (count.2, p.2)
      else done (p.2)
    in
    b1 (count, tmp)
  else done (tmp)

proc @add (to restrict, from restrict, n: i32) {noinline} =
  let t1: i32 = n > 0 in
  fun done () =
    return ()
  in
  if t1 then
    let t2 = zext.i64(n) in
    let t3 = geu.i32(n, 8) in
    fun b1 (i: i32) =
      let t4 = zext.i64(i) in
      fun b2 (i.1) remainder =
        let t5 = i.1 << 2 in
        let t6 = from + t5 in
        let t7 = load.i32(t6) {class 3} in
        let t8 = to + t5 in
        let t9 = load.i32(t8) {class 3} in
        let t10 = t9 + t7 {nowrap} in
        store(t8, t10) {class 3};
        let t11 = i.1 + 1 {nowrap} in
        let t12: i32 = t11 < t2 in
        if t12 then b2 (t11)
        else done ()
      in
      b2 (t4)
    in
    if t3 then
      let t13 = t2 & -8 in
      fun b3 (t14) =
        let t15 = t14 << 2 in
        let t16 = from + t15 in
        let t17 = load.i32x4(t16) {class 3} in
        let t18 = t16 + 16 in
        let t19 = load.i32x4(t18) {class 3} in
        let t20 = to + t15 in
        let t21 = load.i32x4(t20) {class 3} in
        let t22 = t20 + 16 in
        let t23 = load.i32x4(t22) {class 3} in
        let t24 = t21 + t17 in
        let t25 = t23 + t19 in
        store(t20, t24) {class 3};
        store(t22, t25) {class 3};
        let t26 = t14 + 8 in
        let t27: i32 = t26 != t13 in
        if t27 then b3 (t26)
        else
          let t28 = trunc.i32(t13) in
          let t29: i32 = t13 != t2 in
          if t29 then b1 (t28)
          else done ()
      in
      b3 (0)
    else b1 (0)
  else done ()

proc @leave (n: i32) {local, noinline} =
  call @longjmp(@back, n);
  unreachable

proc @recover () -> i32 {local, noinline} =
  slot $steps {size 4, align 4}
  store.i32($steps, 0) {volatile, class 3};
  let t1 = call.i32 @setjmp(@back) in
  fun default () =
    trap
  and case.1 () =
    let t2 = load.i32($steps) {volatile, class 3} in
    let t3 = t2 + 1 {nowrap} in
    store($steps, t3) {volatile, class 3};
    let t4 = load.i32(@seven) {volatile, class 3} in
    call @leave(t4);
    case.2 ()
  and case.2 () =
    let t5 = load.i32($steps) {volatile, class 3} in
    let t6 = t5 + 10 {nowrap} in
    return t6
  in
  switch t1
  case 0 then case.1 ()
  case 5..8 then case.2 ()
  else default ()

proc @arrays (n: i32) {local} =
  let t1 = sext.i64(n) in
  let t2 = t1 << 2 in
  let heap = call.i64 @malloc(t2) in
  let tmp = stacksave() in
  let stack = alloca(t2, 16) in
  let t3: i32 = heap != 0 in
  fun loop () =
    let t4: i32 = n > 0 in
    fun done () =
      call @add(heap, stack, n);
      let t5 = t2 + heap in
      let t6 = t5 + -4 in
      let t7 = load.i32(t6) {class 3} in
      let t8 = call.i32 @printf(@.str.39, ..., t7) in
      return ()
    in
    if t4 then
      let t9 = geu.i32(n, 8) in
      fun b1 (i: i32) =
        let t10 = sext.i64(i) in
        fun b2 (i.1) remainder =
          let i.2 = trunc.i32(i.1) in
          let t11 = i.2 << 1 {nowrap} in
          let t12 = i.1 << 2 in
          let t13 = stack + t12 in
          store(t13, t11) {class 3};
          let t14 = heap + t12 in
          store(t14, t11) {class 3};
          let t15 = i.1 + 1 {nowrap} in
          let t16: i32 = t15 < t1 in
          if t16 then b2 (t15)
          else done ()
        in
        b2 (t10)
      in
      if t9 then
        let t17 = t1 & -8 in
        let t18 = setlane.i32x4(undef, 0, 0) in
        let t19 = setlane(t18, 1, 2) in
        let t20 = setlane(t19, 2, 4) in
        let t21 = setlane(t20, 3, 6) in
        let t22 = splat.i32x4(0) in
        let t23 = t21 + t22 in
        let t24 = splat.i32x4(8) in
        let t25 = splat.i32x4(16) in
        fun b3 (t26: i32x4, t27) =
          let t28 = t26 + t24 in
          let t29 = t27 << 2 in
          let t30 = stack + t29 in
          store(t30, t26) {class 3};
          let t31 = t30 + 16 in
          store(t31, t28) {class 3};
          let t32 = heap + t29 in
          store(t32, t26) {class 3};
          let t33 = t32 + 16 in
          store(t33, t28) {class 3};
          let t34 = t26 + t25 in
          let t35 = t27 + 8 in
          let t36: i32 = t35 != t17 in
          if t36 then b3 (t34, t35)
          else
            let t37 = trunc.i32(t17) in
            let t38: i32 = t17 != t1 in
            if t38 then b1 (t37)
            else done ()
        in
        b3 (t23, 0)
      else b1 (0)
    else done ()
  in
  if t3 then loop ()
  else unlikely
    call @abort();
    unreachable

proc @main () -> i32 =
  slot $tmp {size 40, align 8}
  slot $tmp.1 {size 1, align 1}
  slot $tmp.2 {size 16, align 8}
  slot $tmp.3 {size 16, align 8}
  slot $tmp.4 {size 16, align 8}
  slot $p {size 16, align 8}
  call @fill();
  let t1 = load.i32(@kept) {class 3} in
  let t2: i32 = @absent == 0 in
  let t3 = call.i32 @replaced() in
  let t4 = load.i32(@version) {class 3} in
  let t5 = load.i32(@table+12) {class 3} in
  let t6 = call.i32 @printf(@.str.41, ..., t5, t4, t3, t2, t1) in
  let t7 = threadaddr(@borrowed) in
  let t8 = load.i32(t7) {class 3} in
  let t9 = threadaddr(@own_zero) in
  let t10 = load.i32(t9) {class 3} in
  let t11 = threadaddr(@own) in
  let t12 = load.i32(t11) {class 3} in
  let t13 = t12 + 1 {nowrap} in
  store(t11, t13) {class 3};
  let t14 = call.i32 @printf(@.str.42, ..., t13, t10, t8) in
  let t15 = load.i32(@seven) {volatile, class 3} in
  let t16 = t15 & 8 in
  let t17 = zext.i64(t16) in
  let t18 = t17 << 3 {nowrap} in
  let t19 = t18 + @words in
  let t20 = load.i64(t19) {class 4} in
  let t21 = call.i64 @strlen(t20) in
  let t22 = trunc.i32(t21) in
  let t23 = load.i32(@seven) {volatile, class 3} in
  let t24 = t23 & 1 in
  let t25 = zext.i64(t24) in
  let t26 = t25 << 3 {nowrap} in
  let t27 = t26 + @words in
  let t28 = load.i64(t27) {class 4} in
  let t29 = @__stop_entries - @__start_entries in
  let t30 = t29 >> 2 in
  let t31 = trunc.i32(t30) in
  let t32 = call.i32 @printf(@.str.43, ..., t31, t28, t22) in
  store.i64($tmp, 1);
  store.i64($tmp+8, 2);
  store.i64($tmp+16, 3);
  store.i64($tmp+24, 4);
  store.i64($tmp+32, 5);
  let tmp: i8 = 0 in
  let tmp.1 = 0 in
  let tmp.2: f64 = 0.0 in
  let t33 = load.i32(@seven) {volatile, class 3} in
  let t34 = zext.i64(t33) in
  let t35 = not.i64(4294967295) in
  let t36 = tmp.1 & t35 in
  let t37 = t36 | t34 in
  let tmp.3 = t37 in
  let tmp.4: f64 = 2.5 in
  let tmp.5: f64 = 4.0 in
  let tmp.6: f64 = 0.0 in
  let t38 = tmp.3 in
  let t39 = tmp.4 in
  let t40 = tmp in
  let t41 = tmp.5 in
  let t42 = tmp.6 in
  let t43, t44 = call.i64.f64 @swap(t38, t39, t40, $tmp, t41, t42) {sig (i64, f64, i8, i64 byval {size 40, align 8, i64 0, i64 8, i64 16, i64 24, i64 32}, f64, f64) -> (i64, f64)} in
  let tmp.7 = t43 in
  let tmp.8 = t44 in
  store($p, tmp.7);
  store($p+8, tmp.8);
  let t45 = call.i32 @recover() in
  let t46 = load.i32(@seven) {volatile, class 3} in
  let t47 = t46 * 3 {nowrap} in
  let t48 = call.i32 @total(2:i32, ..., $p, 20:i32, t47) {sig (i32, ..., i64 byval {size 16, align 8, i32 0, f64 8}, i32, i32) -> i32} in
  let t49 = load.f64($p+8) {class 7, field 8 of 16} in
  let t50 = load.i32($p) {class 3, field 0 of 16} in
  let t51 = call.i32 @printf(@.str.44, ..., t50, t49, t48, t45) in
  let t52 = load.i32(@seven) {volatile, class 3} in
  let t53 = atomicadd(@counter, t52) in
  let t54 = atomiccas.i32(@kept, 3, 4) in
  fence();
  let t55 = load.f80(@.const.0) {class 8} in
  let t56 = load.i32(@seven) {volatile, class 3} in
  let t57 = stof.f80(t56) in
  let t58 = t55 * t57 in
  let t59 = load.i32(@seven) {volatile, class 3} in
  let t60 = stof.f64(t59) in
  let t61 = call.f64 @sin(t60) in
  let t62 = load.i32(@kept) {class 3} in
  let t63 = atomicload.i32(@counter) in
  let t64 = call.i32 @printf(@.str.45, ..., t63, t62, t61, t58) in
  let t65 = load.i32(@seven) {volatile, class 3} in
  let t66 = t65 * 3 {nowrap} in
  call @arrays(t66);
  return 0

alias @total = @sum
declare @printf {leaf}
declare @longjmp {noreturn}
declare @setjmp {returnstwice}
declare @malloc {allocates, leaf}
declare @abort {noreturn, cold}
declare @fill
declare @absent {weak}
declare @borrowed {threadlocal}
declare @strlen {nowrites, leaf}
declare @__stop_entries
declare @__start_entries
declare @swap
data @.const.0 {local, readonly, size 16, align 16} = "\x00\x00\x00\x00\x00\x00\x00\xa0\xff?"
declare @sin {nomemory, leaf}
declare @memcpy
declare @memset
constructor @first 200
constructor @second 65535
destructor @last 65535
