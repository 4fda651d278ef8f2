// The product of the numbers from n to m, as IL/F.
// Run it with: minicc il run examples/product.il n=1 m=5
fun loop (product, i) =
  if i <= m then loop (product * i, i + 1)
  else product
in
loop (1, n)
