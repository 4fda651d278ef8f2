il 1
target arm64

data @table {tentative, size 256, align 4}
data @version {size 4, align 4} = "*"
data @borrowed {threadlocal, size 4, align 4} = "\t"
data @other_entry {section "entries", readonly, size 4, align 4} = "\f"

proc @replaced () -> i32 =
  machine arm64
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  enter() {clobbers (x0..x15, v0..v7, v16..v30)};
  ret(2:i32) {args (x0), clobbers (x0..x15, v0..v7, v16..v30)}

proc @twice () {sig (i32) -> i32} =
  machine arm64
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  let n = enter.i32() {results (x0), clobbers (x0..x15, v0..v7, v16..v30)} in
  let t1 = ubfm.i32(n, 0:i32, 31:i32, 1:i32) in
  ret(t1) {args (x0), clobbers (x0..x15, v0..v7, v16..v30)}

proc @fill () =
  machine arm64
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  enter() {clobbers (x0..x15, v0..v7, v16..v30)};
  let t1: i32 = 0 in
  let t2 = vdup.i32x4(t1) in
  let t3: i32 = 1 in
  let t4 = vins.i32x4(t2, 1, t3) in
  let t5: i32 = 2 in
  let t6 = vins.i32x4(t4, 2, t5) in
  let t7: i32 = 3 in
  let t8 = vins.i32x4(t6, 3, t7) in
  let t9: i32x4 = 0 in
  let t10 = vadd.i32x4.i32x4(t8, t9) in
  let t11: i32x4 = 4 in
  let t12 = vadd.i32x4.i32x4(t10, t11) in
  let t13 = vmul.i32x4.i32x4(t10, t10) in
  let t14 = vmul.i32x4.i32x4(t12, t12) in
  let t15 = @table in
  str.i32x4.f128(t15, 0, 0:i32, t13, t14);
  let t16: i32x4 = 8 in
  let t17 = vadd.i32x4.i32x4(t10, t16) in
  let t18 = vadd.i32x4.i32x4(t17, t11) in
  let t19 = vmul.i32x4.i32x4(t17, t17) in
  let t20 = vmul.i32x4.i32x4(t18, t18) in
  str.i32x4.f128(t15, 32, 0:i32, t19, t20);
  let t21 = vadd.i32x4.i32x4(t17, t16) in
  let t22 = vadd.i32x4.i32x4(t21, t11) in
  let t23 = vmul.i32x4.i32x4(t21, t21) in
  let t24 = vmul.i32x4.i32x4(t22, t22) in
  str.i32x4.f128(t15, 64, 0:i32, t23, t24);
  let t25 = vadd.i32x4.i32x4(t21, t16) in
  let t26 = vadd.i32x4.i32x4(t25, t11) in
  let t27 = vmul.i32x4.i32x4(t25, t25) in
  let t28 = vmul.i32x4.i32x4(t26, t26) in
  str.i32x4.f128(t15, 96, 0:i32, t27, t28);
  let t29 = vadd.i32x4.i32x4(t25, t16) in
  let t30 = vadd.i32x4.i32x4(t29, t11) in
  let t31 = vmul.i32x4.i32x4(t29, t29) in
  let t32 = vmul.i32x4.i32x4(t30, t30) in
  str.i32x4.f128(t15, 128, 0:i32, t31, t32);
  let t33 = vadd.i32x4.i32x4(t29, t16) in
  let t34 = vadd.i32x4.i32x4(t33, t11) in
  let t35 = vmul.i32x4.i32x4(t33, t33) in
  let t36 = vmul.i32x4.i32x4(t34, t34) in
  str.i32x4.f128(t15, 160, 0:i32, t35, t36);
  let t37 = vadd.i32x4.i32x4(t33, t16) in
  let t38 = vadd.i32x4.i32x4(t37, t11) in
  let t39 = vmul.i32x4.i32x4(t37, t37) in
  let t40 = vmul.i32x4.i32x4(t38, t38) in
  str.i32x4.f128(t15, 192, 0:i32, t39, t40);
  let t41 = vadd.i32x4.i32x4(t37, t16) in
  let t42 = vadd.i32x4.i32x4(t41, t11) in
  let t43 = vmul.i32x4.i32x4(t41, t41) in
  let t44 = vmul.i32x4.i32x4(t42, t42) in
  str.i32x4.f128(t15, 224, 0:i32, t43, t44);
  ret() {clobbers (x0..x15, v0..v7, v16..v30)}

proc @swap () {sig (i64, i64, i32, i64, f64, f64) -> (i64, i64)} =
  machine arm64
  slot $s1 {size 16, align 16}
  slot $s2 {size 4, align 4}
  slot $s3 {size 16, align 16}
  slot $s4 {size 16, align 16}
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  let t1, t2, t3: i32, l, z_re: f64, t4: f64 = enter.i64() {results (x0, x1, x2, x3, v0, v1), clobbers (x0..x15, v0..v7, v16..v30)} in
  let p = fmov_in.f64.i64(t2) in
  let l.1 = ldr.i64.i64(l, 32, 0:i32) in
  let t5 = scvtf.f64.i64(l.1) in
  let t6 = fadd.f64.f64(p, t5) in
  let tmp = fcvtzs.i32.f64(t6) in
  let t7 = scvtf.f64.i32(t1) in
  let tmp.1 = fadd.f64.f64(t7, z_re) in
  let t8 = ubfm.i64(tmp, 0:i32, 32:i32, 0:i32) in
  let t9 = fmov_out.i64.f64(tmp.1) in
  ret(t8, t9) {args (x0, x1), clobbers (x0..x15, v0..v7, v16..v30)}

declare @memcpy
declare @memset
