il 1
target arm64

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
data @back {local, size 312, align 8}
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
  slot $list {size 32, align 8}
  vastart($list);
  let t1 = vaarg($list) {sig (i64 byval {size 16, align 8, i32 0, f64 8, i8 0})} in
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
      let t14 = t13 << 2 in
      let t15 = from + t14 in
      fun b3 (t16, t17) =
        let t18 = load.i32x4(t16) {class 3} in
        let t19 = t16 + 16 in
        let t20 = load.i32x4(t19) {class 3} in
        let t21 = load.i32x4(t17) {class 3} in
        let t22 = t17 + 16 in
        let t23 = load.i32x4(t22) {class 3} in
        let t24 = t21 + t18 in
        let t25 = t23 + t20 in
        store(t17, t24) {class 3};
        store(t22, t25) {class 3};
        let t26 = t16 + 32 in
        let t27 = t17 + 32 in
        let t28: i32 = t26 != t15 in
        if t28 then b3 (t26, t27)
        else
          let t29 = trunc.i32(t13) in
          let t30: i32 = t13 != t2 in
          if t30 then b1 (t29)
          else done ()
      in
      b3 (from, to)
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
        let t26 = t17 << 2 in
        let t27 = stack + t26 in
        fun b3 (t28: i32x4, t29, t30) =
          let t31 = t28 + t24 in
          store(t29, t28) {class 3};
          let t32 = t29 + 16 in
          store(t32, t31) {class 3};
          store(t30, t28) {class 3};
          let t33 = t30 + 16 in
          store(t33, t31) {class 3};
          let t34 = t28 + t25 in
          let t35 = t29 + 32 in
          let t36 = t30 + 32 in
          let t37: i32 = t35 != t27 in
          if t37 then b3 (t34, t35, t36)
          else
            let t38 = trunc.i32(t17) in
            let t39: i32 = t17 != t1 in
            if t39 then b1 (t38)
            else done ()
        in
        b3 (t23, stack, heap)
      else b1 (0)
    else done ()
  in
  if t3 then loop ()
  else unlikely
    call @abort();
    unreachable

proc @main () -> i32 =
  slot $tmp {size 16, align 8}
  slot $tmp.1 {size 4, align 4}
  slot $tmp.2 {size 40, align 8}
  slot $tmp.3 {size 16, align 8}
  slot $tmp.4 {size 16, align 8}
  slot $p {size 16, align 8}
  slot $s1 {size 40, align 8}
  call @fill();
  let t1 = load.i32(@table+12) {class 3} in
  let t2 = load.i32(@version) {class 3} in
  let t3 = call.i32 @replaced() in
  let t4: i32 = @absent == 0 in
  let t5 = load.i32(@kept) {class 3} in
  let t6 = call.i32 @printf(@.str.41, ..., t1, t2, t3, t4, t5) in
  let t7 = threadaddr(@own) in
  let t8 = load.i32(t7) {class 3} in
  let t9 = t8 + 1 {nowrap} in
  store(t7, t9) {class 3};
  let t10 = threadaddr(@own_zero) in
  let t11 = load.i32(t10) {class 3} in
  let t12 = threadaddr(@borrowed) in
  let t13 = load.i32(t12) {class 3} in
  let t14 = call.i32 @printf(@.str.42, ..., t9, t11, t13) in
  let t15 = @__stop_entries - @__start_entries in
  let t16 = t15 >> 2 in
  let t17 = trunc.i32(t16) in
  let t18 = load.i32(@seven) {volatile, class 3} in
  let t19 = t18 & 1 in
  let t20 = zext.i64(t19) in
  let t21 = t20 << 3 {nowrap} in
  let t22 = t21 + @words in
  let t23 = load.i64(t22) {class 4} in
  let t24 = load.i32(@seven) {volatile, class 3} in
  let t25 = t24 & 8 in
  let t26 = zext.i64(t25) in
  let t27 = t26 << 3 {nowrap} in
  let t28 = t27 + @words in
  let t29 = load.i64(t28) {class 4} in
  let t30 = call.i64 @strlen(t29) in
  let t31 = trunc.i32(t30) in
  let t32 = call.i32 @printf(@.str.43, ..., t17, t23, t31) in
  let tmp = 0 in
  let tmp.1: f64 = 0.0 in
  let t33 = load.i32(@seven) {volatile, class 3} in
  let t34 = zext.i64(t33) in
  let t35 = not.i64(4294967295) in
  let t36 = tmp & t35 in
  let t37 = t36 | t34 in
  let tmp.2 = t37 in
  let tmp.3: f64 = 2.5 in
  let tmp.4: i32 = 0 in
  let tmp.5 = 1 in
  let tmp.6 = 2 in
  let tmp.7 = 3 in
  let tmp.8 = 4 in
  let tmp.9 = 5 in
  let tmp.10: f64 = 4.0 in
  let tmp.11: f64 = 0.0 in
  let t38 = tmp.2 in
  let t39 = bitcast.i64(tmp.3) in
  let t40 = t39 in
  let t41 = tmp.4 in
  store($s1, tmp.5);
  store($s1+8, tmp.6);
  store($s1+16, tmp.7);
  store($s1+24, tmp.8);
  store($s1+32, tmp.9);
  let t42 = tmp.10 in
  let t43 = tmp.11 in
  let t44, t45 = call.i64.i64 @swap(t38, t40, t41, $s1, t42, t43) in
  let tmp.12 = t44 in
  let tmp.13 = t45 in
  store($p, tmp.12);
  store($p+8, tmp.13);
  let t46 = load.i32($p) {class 3, field 0 of 16} in
  let t47 = load.f64($p+8) {class 7, field 8 of 16} in
  let t48 = load.i32(@seven) {volatile, class 3} in
  let t49 = t48 * 3 {nowrap} in
  let t50 = call.i32 @total(2:i32, ..., $p, 20:i32, t49) {sig (i32, ..., i64 byval {size 16, align 8, i32 0, f64 8, i8 0}, i32, i32) -> i32} in
  let t51 = call.i32 @recover() in
  let t52 = call.i32 @printf(@.str.44, ..., t46, t47, t50, t51) in
  let t53 = load.i32(@seven) {volatile, class 3} in
  let t54 = atomicadd(@counter, t53) in
  let t55 = atomiccas.i32(@kept, 3, 4) in
  fence();
  let t56 = atomicload.i32(@counter) in
  let t57 = load.i32(@kept) {class 3} in
  let t58 = load.i32(@seven) {volatile, class 3} in
  let t59 = stof.f64(t58) in
  let t60 = call.f64 @sin(t59) in
  let t61 = load.f128(@.const.0) {class 8} in
  let t62 = load.i32(@seven) {volatile, class 3} in
  let t63 = stof.f128(t62) in
  let t64 = t61 * t63 in
  let t65 = call.i32 @printf(@.str.45, ..., t56, t57, t60, t64) in
  let t66 = load.i32(@seven) {volatile, class 3} in
  let t67 = t66 * 3 {nowrap} in
  call @arrays(t67);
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
declare @__stop_entries
declare @__start_entries
declare @strlen {nowrites, leaf}
declare @swap
declare @sin {nomemory, leaf}
data @.const.0 {local, readonly, size 16, align 16} = "\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00@\xff?"
declare @memcpy
declare @memset
declare @__addtf3
declare @__subtf3
declare @__multf3
declare @__divtf3
declare @__eqtf2
declare @__lttf2
declare @__gttf2
declare @__letf2
declare @__getf2
declare @__unordtf2
declare @__extendsftf2
declare @__trunctfsf2
declare @__extenddftf2
declare @__trunctfdf2
declare @__extendxftf2
declare @__trunctfxf2
declare @__floatsitf
declare @__floatunsitf
declare @__fixtfsi
declare @__fixunstfsi
declare @__floatditf
declare @__floatunditf
declare @__fixtfdi
declare @__fixunstfdi
constructor @first 200
constructor @second 65535
destructor @last 65535
