# Runs a program in gdb as plan.json says, and writes what gdb shows at each stop to stops.json.
# The types in record_test.go describe both files.
import collections
import json
import re

import gdb

ELEMENTS = 6  # so many of each array are read, half from either end
FRAMES = 3
IDLE_LOOKS = 8  # so many ticks are looked at after the last stop on a line
UNSET = 0xFE  # what -ftrivial-auto-var-init=pattern fills with

with open("plan.json") as file:
    plan = json.load(file)


def is_unset(value):
    if not plan["IsReference"] or value.address is None:
        return False
    size = min(value.type.sizeof, 8)
    return bytes(gdb.selected_inferior().read_memory(value.address, size)) == bytes([UNSET]) * size


def spell(value, kind):
    if value.is_optimized_out:
        return "-"
    if kind.code == gdb.TYPE_CODE_PTR:
        # Builds agree only on an address within a static variable. One at its start may be the end of another.
        inside = re.search(r"<(\w+)[.\w]*(\+\d+)>", value.format_string(format="a"))
        return inside[1] + inside[2] if inside else "?"
    if is_unset(value):
        return "?"
    if kind.code == gdb.TYPE_CODE_FLT:
        return float(value).hex()
    return str(int(value)) if kind.sizeof <= 8 else value.format_string(format="x")


def flatten(name, value, into):
    kind = value.type.strip_typedefs()
    if kind.code == gdb.TYPE_CODE_ARRAY:
        count = kind.range()[1] + 1
        for i in range(count) if count <= ELEMENTS else [*range(ELEMENTS // 2), *range(count - ELEMENTS // 2, count)]:
            flatten(f"{name}[{i}]", value[i], into)
    elif kind.code == gdb.TYPE_CODE_STRUCT:
        for field in kind.fields():
            if field.name:
                flatten(f"{name}.{field.name}", value[field], into)
    elif kind.code != gdb.TYPE_CODE_UNION:
        into[name] = spell(value, kind)


def is_compared(symbol, line):
    if symbol.is_argument:
        return True
    is_automatic = symbol.is_variable and symbol.addr_class != gdb.SYMBOL_LOC_STATIC
    return is_automatic and symbol.line < line and "jmp_buf" not in str(symbol.type) and "va_list" not in str(symbol.type)


def describe(frame):
    line, values, block = frame.find_sal().line, {}, frame.block()
    while True:
        for symbol in block:
            if is_compared(symbol, line):
                name = f"{symbol.name}@{symbol.line}"
                try:
                    flatten(name, symbol.value(frame), values)
                except gdb.error as error:
                    values[name] = "-" if "optimized out" in str(error) else "error: " + str(error)
        if block.function:
            return {"Function": block.function.name, "Line": line, "IsInlined": frame.type() == gdb.INLINE_FRAME, "Values": values}
        block = block.superblock


def stack(frame):
    frames = []
    while frame and frame.function() and len(frames) < FRAMES:
        frames.append(describe(frame))
        frame = frame.older()
    return frames


def outermost(block):
    return block if block.superblock.is_static else outermost(block.superblock)


class Recorder:
    def __init__(self):
        self.stops, self.hits, self.full = [], collections.Counter(), {}
        self.spent = []  # the lines whose breakpoints are to go
        self.idle = 0
        self.clock = int(gdb.parse_and_eval("&ticks"))

    def tick(self):
        return int.from_bytes(gdb.selected_inferior().read_memory(self.clock, 8), "little")

    def add(self, line, frames):
        self.stops.append({"Line": line, "Tick": self.tick(), "Address": gdb.newest_frame().pc(), "Frames": frames})

    def at_line(self, place):
        line, self.idle = place["Line"], 0
        self.add(line, stack(gdb.newest_frame()))
        self.hits[line] += 1
        if self.hits[line] == plan["Hits"]:
            self.spent.append(line)

    def at_look(self):
        self.add(0, stack(gdb.newest_frame().older().older()))
        self.idle += 1

    def must_adjust(self):
        return bool(self.spent) or look.enabled != (self.idle < IDLE_LOOKS)

    def adjust(self):
        for line in self.spent:
            self.full[line] = self.tick()
            for point in points.pop(line):
                point.delete()
        self.spent, look.enabled = [], self.idle < IDLE_LOOKS


class Point(gdb.Breakpoint):
    def __init__(self, where, action):
        super().__init__(where)  # at an internal one, gdb would hide an inlined call that begins there
        self.action, self.silent = action, True

    def stop(self):
        try:
            self.action()
        except Exception as error:  # gdb would only print it
            failures.append(f"at {gdb.newest_frame().pc():#x}: {error!r}")
        return recorder.must_adjust()


for setting in ["pagination off", "confirm off", "breakpoint always-inserted on", "trust-readonly-sections on", "displaced-stepping off"]:
    gdb.execute("set " + setting)
gdb.execute("target remote " + plan["Socket"] if plan["Socket"] else "starti", to_string=True)
recorder, failures, points = Recorder(), [], collections.defaultdict(list)
look = Point("look", recorder.at_look)
places = plan["Places"]
if plan["Everywhere"]:
    functions = [outermost(gdb.block_for_pc(place["Address"])) for place in places if place["Line"] < 0]
    decode = gdb.selected_inferior().architecture().disassemble
    places = [{"Address": i["addr"], "Line": i["addr"]} for f in functions for i in decode(f.start, f.end - 1)]
for place in places:
    points[place["Line"]].append(Point(f"*{place['Address']}", lambda place=place: recorder.at_line(place)))
while gdb.selected_inferior().pid:
    recorder.adjust()
    gdb.execute("continue", to_string=True)
with open("stops.json", "w") as file:
    json.dump({"Stops": recorder.stops, "Full": recorder.full, "Failures": failures}, file)
