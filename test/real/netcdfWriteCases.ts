const numbers = ["byte", "ubyte", "short", "ushort", "int", "uint", "int64", "uint64", "float", "double"]
const many = (count: number, line: (at: number) => string) => Array.from({ length: count }, (_, at) => line(at))

/** CDL that every format can hold. */
export const classicCdl = `
dimensions: time = UNLIMITED; y = 2; station = 3; letters = 5; unused = 4;
variables:
  short odd(time, station); odd:_FillValue = -1s; odd:scale_factor = 0.5f;
  double time(time); time:units = "days since 2000-01-01";
  char station(station, letters);
  int y(station);
  byte flag; flag:empty = ""; char initial; float unwritten(time, y);
  :title = "Grüße ☃\\nsecond line"; :b = -1b, 2b; :s = 3s; :i = 4; :f = NaNf, 1.5f; :d = 1e-300;
data:
  odd = 1, _, 3, 4, 5, 6; time = 0, 1; station = "a", "bcdef", ""; y = 7, 8, 9; flag = -5; initial = "q";`

/** CDL for netCDF-4, by what it tries. */
export const netcdf4Cdl: Record<string, string> = {
  types: `
dimensions: t = UNLIMITED; n = 3;
variables:
  ${numbers.map((type) => `${type} v_${type}(t, n); ${type} v_${type}:range = 1, 100; ${type} s_${type};`).join("\n")}
  string names(n); string names:_FillValue = "none"; string notes(t); string one; string never(n);
  char letter(n); letter:_FillValue = "x";
  string :list = "a", "", "Grüße ☃"; string :single = "only"; :empty = ""; :lengthy = "${"long text ".repeat(9000)}";
data:
  ${
    numbers.map((type) => `v_${type} = 1, _, 3, 4, 5, 6; s_${type} = 9;`).join("\n").replace(
      "v_int64 = 1",
      "v_int64 = 9007199254740993"
    )
  }
  names = "α", _, ""; notes = "first", "second"; one = "alone"; letter = "ab";`,
  dimensions: `
dimensions: z = 2; a = UNLIMITED; b = UNLIMITED; none = UNLIMITED; grid = 2; höhe = 1; alone = 1000000000;
variables:
  int both(a, b); float late(z, b); double empty(none, z); int none(none); float grid(grid, z); int z; int square(z, z);
  int b(a); float höhe(höhe); short deep(z, z, z, z, z, z, z, z, z, z); deep:_DeflateLevel = 1;
data:
  both = {1, 2, 3}, {4, 5, 6}; late = {1, 2, 3}, {4, 5, 6}; grid = 1, 2, 3, 4; z = 5; square = 1, 2, 3, 4; b = 8, 9;`,
  groups: `
dimensions: time = UNLIMITED; x = 2;
variables: int x(x); int time(time);
data: x = 1, 2; time = 5;
group: zebra {
  dimensions: y = 3;
  variables: float field(time, x, y); int time(time); :where = "inside";
  data: field = 1, 2, 3, 4, 5, 6; time = 6;
  group: deeper { dimensions: x = 4; variables: short own(x, y); double x(x); data: x = 1, 2, 3, 4; }
}
group: aardvark { }`,
  storage: `
dimensions: t = UNLIMITED; n = 5;
variables:
  float packed(t, n); packed:_ChunkSizes = 2, 3; packed:_DeflateLevel = 6; packed:_Shuffle = "true";
    packed:_FillValue = -9.f;
  double guarded(n); guarded:_Fletcher32 = "true"; guarded:_ChunkSizes = 2;
  int big(t); big:_Endianness = "big"; big:_FillValue = 258; short scalar; scalar:_Endianness = "big";
data: packed = 1, 2, _, 4, 5; guarded = 1, 2, 3, 4, 5; big = 70000; scalar = 258;`,
  order: `
dimensions: ${many(30, (at) => `d${99 - at} = ${at + 1};`).join(" ")}
variables: ${
  many(30, (at) => `int v${99 - at}(d99, d${70 + at}); v99:a${99 - at} = ${at}; :g${99 - at} = ${at};`).join("\n")
}`
}
