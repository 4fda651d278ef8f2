struct flags { unsigned low : 3, middle : 9; int top : 11; };

// amd64: shr and
// arm64: "ubfx w0, w0, #3, #9" .=2
unsigned extract(struct flags f) { return f.middle; }

// arm64: "sbfx w0, w0, #12, #11" .=2
int extract_signed(struct flags f) { return f.top; }

// arm64: "bfi w., w1, #3, #9" -and -orr
void insert(struct flags *f, unsigned x) { f->middle = x; }

// arm64: bfxil -and -orr
void insert_low(struct flags *f, unsigned x) { f->low = x; }

// arm64: "ubfiz w0, w0, #4, #6" .=2
unsigned place(unsigned x) { return (x & 63) << 4; }

// arm64: sbfx "ubfiz w0, w0, #2, #8" .=3
unsigned place_signed(signed char x) { return (unsigned char)(x >> 4) << 2; }

// arm64: "sbfiz x0, x0, #3, #32" .=2
long scale(int x) { return x * 8L; }

// arm64: "extr x0, x0, x1, #52" .=2
unsigned long funnel(unsigned long high, unsigned long low) { return high << 12 | low >> 52; }
