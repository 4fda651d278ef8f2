il 1
target amd64

data @table {tentative, size 256, align 4}
data @version {size 4, align 4} = "*"
data @borrowed {threadlocal, size 4, align 4} = "\t"
data @other_entry {section "entries", readonly, size 4, align 4} = "\f"

proc @replaced () -> i32 =
  machine amd64
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  enter() {clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  ret(2:i32) {args (rax), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)}

proc @twice () {sig (i32) -> i32} =
  machine amd64
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  let n = enter.i32() {results (rdi), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)} in
  let t1 = shl.i32(n, 1:i32) in
  ret(t1) {args (rax), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)}

proc @fill () =
  machine amd64
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  enter() {clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  let t1: i32 = 0 in
  let t2: i32 = 1 in
  let t3: i32 = 2 in
  let t4 = movd_in.i64x2.i32(t1) in
  let t5 = movd_in.i64x2.i32(t2) in
  let t6 = punpckl.i32x4(t4, t5) in
  let t7 = movd_in.i64x2.i32(t3) in
  let t8: i32 = 3 in
  let t9 = movd_in.i64x2.i32(t8) in
  let t10 = punpckl.i32x4(t7, t9) in
  let t11 = punpckl.i64x2(t6, t10) in
  let t12 = retype.i32x4(t11) in
  let t13 = padd.i32x4(t12, 0:i32x4) in
  let t14 = padd.i32x4(t13, 4:i32x4) in
  let t15 = pshufd.i32x4(t13, 245:i32) in
  let t16 = pshufd.i32x4(t13, 245:i32) in
  let t17 = pmuludq.i32x4(t15, t16) in
  let t18 = pmuludq.i32x4(t13, t13) in
  let t19 = shufps.i32x4(t18, t17, 136:i32) in
  let t20 = pshufd.i32x4(t19, 216:i32) in
  let t21 = pshufd.i32x4(t14, 245:i32) in
  let t22 = pshufd.i32x4(t14, 245:i32) in
  let t23 = pmuludq.i32x4(t21, t22) in
  let t24 = pmuludq.i32x4(t14, t14) in
  let t25 = shufps.i32x4(t24, t23, 136:i32) in
  let t26 = pshufd.i32x4(t25, 216:i32) in
  store.i32x4(t20, _, _, 1, @table) {class 3};
  store.i32x4(t26, _, _, 1, @table+16) {class 3};
  let t27 = padd.i32x4(t13, 8:i32x4) in
  let t28 = padd.i32x4(t27, 4:i32x4) in
  let t29 = pshufd.i32x4(t27, 245:i32) in
  let t30 = pshufd.i32x4(t27, 245:i32) in
  let t31 = pmuludq.i32x4(t29, t30) in
  let t32 = pmuludq.i32x4(t27, t27) in
  let t33 = shufps.i32x4(t32, t31, 136:i32) in
  let t34 = pshufd.i32x4(t33, 216:i32) in
  let t35 = pshufd.i32x4(t28, 245:i32) in
  let t36 = pshufd.i32x4(t28, 245:i32) in
  let t37 = pmuludq.i32x4(t35, t36) in
  let t38 = pmuludq.i32x4(t28, t28) in
  let t39 = shufps.i32x4(t38, t37, 136:i32) in
  let t40 = pshufd.i32x4(t39, 216:i32) in
  store.i32x4(t34, _, _, 1, @table+32) {class 3};
  store.i32x4(t40, _, _, 1, @table+48) {class 3};
  let t41 = padd.i32x4(t27, 8:i32x4) in
  let t42 = padd.i32x4(t41, 4:i32x4) in
  let t43 = pshufd.i32x4(t41, 245:i32) in
  let t44 = pshufd.i32x4(t41, 245:i32) in
  let t45 = pmuludq.i32x4(t43, t44) in
  let t46 = pmuludq.i32x4(t41, t41) in
  let t47 = shufps.i32x4(t46, t45, 136:i32) in
  let t48 = pshufd.i32x4(t47, 216:i32) in
  let t49 = pshufd.i32x4(t42, 245:i32) in
  let t50 = pshufd.i32x4(t42, 245:i32) in
  let t51 = pmuludq.i32x4(t49, t50) in
  let t52 = pmuludq.i32x4(t42, t42) in
  let t53 = shufps.i32x4(t52, t51, 136:i32) in
  let t54 = pshufd.i32x4(t53, 216:i32) in
  store.i32x4(t48, _, _, 1, @table+64) {class 3};
  store.i32x4(t54, _, _, 1, @table+80) {class 3};
  let t55 = padd.i32x4(t41, 8:i32x4) in
  let t56 = padd.i32x4(t55, 4:i32x4) in
  let t57 = pshufd.i32x4(t55, 245:i32) in
  let t58 = pshufd.i32x4(t55, 245:i32) in
  let t59 = pmuludq.i32x4(t57, t58) in
  let t60 = pmuludq.i32x4(t55, t55) in
  let t61 = shufps.i32x4(t60, t59, 136:i32) in
  let t62 = pshufd.i32x4(t61, 216:i32) in
  let t63 = pshufd.i32x4(t56, 245:i32) in
  let t64 = pshufd.i32x4(t56, 245:i32) in
  let t65 = pmuludq.i32x4(t63, t64) in
  let t66 = pmuludq.i32x4(t56, t56) in
  let t67 = shufps.i32x4(t66, t65, 136:i32) in
  let t68 = pshufd.i32x4(t67, 216:i32) in
  store.i32x4(t62, _, _, 1, @table+96) {class 3};
  store.i32x4(t68, _, _, 1, @table+112) {class 3};
  let t69 = padd.i32x4(t55, 8:i32x4) in
  let t70 = padd.i32x4(t69, 4:i32x4) in
  let t71 = pshufd.i32x4(t69, 245:i32) in
  let t72 = pshufd.i32x4(t69, 245:i32) in
  let t73 = pmuludq.i32x4(t71, t72) in
  let t74 = pmuludq.i32x4(t69, t69) in
  let t75 = shufps.i32x4(t74, t73, 136:i32) in
  let t76 = pshufd.i32x4(t75, 216:i32) in
  let t77 = pshufd.i32x4(t70, 245:i32) in
  let t78 = pshufd.i32x4(t70, 245:i32) in
  let t79 = pmuludq.i32x4(t77, t78) in
  let t80 = pmuludq.i32x4(t70, t70) in
  let t81 = shufps.i32x4(t80, t79, 136:i32) in
  let t82 = pshufd.i32x4(t81, 216:i32) in
  store.i32x4(t76, _, _, 1, @table+128) {class 3};
  store.i32x4(t82, _, _, 1, @table+144) {class 3};
  let t83 = padd.i32x4(t69, 8:i32x4) in
  let t84 = padd.i32x4(t83, 4:i32x4) in
  let t85 = pshufd.i32x4(t83, 245:i32) in
  let t86 = pshufd.i32x4(t83, 245:i32) in
  let t87 = pmuludq.i32x4(t85, t86) in
  let t88 = pmuludq.i32x4(t83, t83) in
  let t89 = shufps.i32x4(t88, t87, 136:i32) in
  let t90 = pshufd.i32x4(t89, 216:i32) in
  let t91 = pshufd.i32x4(t84, 245:i32) in
  let t92 = pshufd.i32x4(t84, 245:i32) in
  let t93 = pmuludq.i32x4(t91, t92) in
  let t94 = pmuludq.i32x4(t84, t84) in
  let t95 = shufps.i32x4(t94, t93, 136:i32) in
  let t96 = pshufd.i32x4(t95, 216:i32) in
  store.i32x4(t90, _, _, 1, @table+160) {class 3};
  store.i32x4(t96, _, _, 1, @table+176) {class 3};
  let t97 = padd.i32x4(t83, 8:i32x4) in
  let t98 = padd.i32x4(t97, 4:i32x4) in
  let t99 = pshufd.i32x4(t97, 245:i32) in
  let t100 = pshufd.i32x4(t97, 245:i32) in
  let t101 = pmuludq.i32x4(t99, t100) in
  let t102 = pmuludq.i32x4(t97, t97) in
  let t103 = shufps.i32x4(t102, t101, 136:i32) in
  let t104 = pshufd.i32x4(t103, 216:i32) in
  let t105 = pshufd.i32x4(t98, 245:i32) in
  let t106 = pshufd.i32x4(t98, 245:i32) in
  let t107 = pmuludq.i32x4(t105, t106) in
  let t108 = pmuludq.i32x4(t98, t98) in
  let t109 = shufps.i32x4(t108, t107, 136:i32) in
  let t110 = pshufd.i32x4(t109, 216:i32) in
  store.i32x4(t104, _, _, 1, @table+192) {class 3};
  store.i32x4(t110, _, _, 1, @table+208) {class 3};
  let t111 = padd.i32x4(t97, 8:i32x4) in
  let t112 = padd.i32x4(t111, 4:i32x4) in
  let t113 = pshufd.i32x4(t111, 245:i32) in
  let t114 = pshufd.i32x4(t111, 245:i32) in
  let t115 = pmuludq.i32x4(t113, t114) in
  let t116 = pmuludq.i32x4(t111, t111) in
  let t117 = shufps.i32x4(t116, t115, 136:i32) in
  let t118 = pshufd.i32x4(t117, 216:i32) in
  let t119 = pshufd.i32x4(t112, 245:i32) in
  let t120 = pshufd.i32x4(t112, 245:i32) in
  let t121 = pmuludq.i32x4(t119, t120) in
  let t122 = pmuludq.i32x4(t112, t112) in
  let t123 = shufps.i32x4(t122, t121, 136:i32) in
  let t124 = pshufd.i32x4(t123, 216:i32) in
  store.i32x4(t118, _, _, 1, @table+224) {class 3};
  store.i32x4(t124, _, _, 1, @table+240) {class 3};
  ret() {clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)}

proc @swap () {sig (i64, f64, i8, i64 byval {size 40, align 8, i64 0, i64 8, i64 16, i64 24, i64 32}, f64, f64) -> (i64, f64)} =
  machine amd64
  slot $s1 {size 16, align 16}
  slot $s2 {size 1, align 1}
  slot $s3 {size 16, align 16}
  slot $s4 {size 16, align 16}
  slot $incoming {size 40, align 16}
  slot $outgoing {size 0, align 16}
  let t1, p: f64, t2: i8, z_re: f64, t3: f64 = enter.i64() {results (rdi, xmm0, rsi, xmm1, xmm2), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)} in
  let t4 = cvtsi2f_load.f64.i64($incoming, _, 1, 32) in
  let t5 = add_float.f64(p, t4) in
  let tmp = cvttf2si.i32.f64(t5) in
  let t6 = cvtsi2f.f64.i32(t1) in
  let tmp.1 = add_float.f64(t6, z_re) in
  let t7 = movzx.i64.i32(tmp) in
  ret(t7, tmp.1) {args (rax, xmm0), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)}

declare @memcpy
declare @memset
