"""A rig on a pymodbus server, with a droop power flow of its own: it shares no code with the emulator.

Usage: pymodbus_plant.py CASE LINK. Prints "ready", and stops or resumes its model on a line "stop" or "run".
"""
import asyncio
import json
import socket
import struct
import sys
import threading
import time

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server import StartAsyncTcpServer

case, link = (json.load(open(path, encoding="utf-8")) for path in sys.argv[1:3])
endpoint = link["endpoints"][0]
signals = {(signal["kind"], signal.get("element")): signal for signal in endpoint["signals"]}


class Table(ModbusSequentialDataBlock):
    """Turns away a request beyond the link file's limit, which pymodbus answers with exception 2."""

    def validate(self, address, count=1):
        return count <= endpoint.get("maxRegistersPerRequest", count) and super().validate(address, count)


tables = {name: Table(0, [0] * 1000) for name in ("coil", "discrete", "holding", "input")}
FORMATS = {"float32": ">f", "uint16": ">H"}
WORD_STEP = -1 if endpoint["wordOrder"] == "low-first" else 1


def put(kind, element, value):
    signal = signals[kind, element]
    if signal["type"] == "bool":
        words = [int(value)]
    else:
        packed = struct.pack(FORMATS[signal["type"]], value)
        words = list(struct.unpack(f">{len(packed) // 2}H", packed))[::WORD_STEP]
    tables[signal["table"]].setValues(signal["address"], words)


def get(kind, element=None):
    signal = signals[kind, element]
    if signal["type"] == "bool":
        return tables[signal["table"]].getValues(signal["address"])[0]
    count = struct.calcsize(FORMATS[signal["type"]]) // 2
    words = tables[signal["table"]].getValues(signal["address"], count)[::WORD_STEP]
    return struct.unpack(FORMATS[signal["type"]], struct.pack(f">{count}H", *words))[0]


closed = {line["id"]: True for line in case["lines"]}
set_points = {each["id"]: (each.get("setVPu", 1), each.get("setPDcMw", 0)) for each in case["converters"]}
kv = case["buses"][0]["baseKv"]


def power_mw(converter, v_pu):
    """Lossless, on its droop line, within what its generators can give."""
    generators = [each for each in case["generators"] if each["converter"] == converter["id"]]
    load = sum(each["pMw"] for each in case["loads"] if each["converter"] == converter["id"])
    least, most = (sum(each[end] for each in generators) - load for end in ("pMinMw", "pMaxMw"))
    set_v, set_p = set_points[converter["id"]]
    return min(max(set_p + (set_v - v_pu) * case["baseMva"] / converter["droopPu"], least), most)


def flow_mw(line, v, here, there):
    return closed[line["id"]] * kv**2 * v[line[here]] * (v[line[here]] - v[line[there]]) / line["resistanceOhm"]


def publish_flow():
    v = {bus["id"]: 1.0 for bus in case["buses"]}
    for _ in range(2000):
        surplus = dict.fromkeys(v, 0.0)
        for converter in case["converters"]:
            surplus[converter["bus"]] += power_mw(converter, v[converter["bus"]])
        for line in case["lines"]:
            surplus[line["from"]] -= flow_mw(line, v, "from", "to")
            surplus[line["to"]] -= flow_mw(line, v, "to", "from")
        for bus in v:
            v[bus] += surplus[bus] / 400_000
    for bus, v_pu in v.items():
        put("bus-voltage", bus, v_pu)
    for converter in case["converters"]:
        put("converter-power", converter["id"], power_mw(converter, v[converter["bus"]]))
        put("converter-available", converter["id"], True)
        put("applied-voltage", converter["id"], set_points[converter["id"]][0])
        put("applied-power", converter["id"], set_points[converter["id"]][1])
    for line in case["lines"]:
        put("line-flow", line["id"], flow_mw(line, v, "from", "to"))
        put("breaker-closed", line["id"], closed[line["id"]])
        put("breaker-open", line["id"], not closed[line["id"]])


def take_set_points():
    for converter in set_points:
        set_points[converter] = (get("set-voltage", converter), get("set-power", converter))


def take_breaker_commands():
    for line in closed:
        if get("open-command", line) != get("close-command", line):
            closed[line] = bool(get("close-command", line))


running = True


async def model():
    commits = {"set-point": 0, "breaker": 0}
    count = 0
    while True:
        await asyncio.sleep(0.005)
        if not running:
            continue
        count = (count + 1) % 65536
        put("counter", None, count)
        for name, take in (("set-point", take_set_points), ("breaker", take_breaker_commands)):
            commit = get(f"{name}-commit")
            if commit not in (0, commits[name]):
                take()
                publish_flow()
                put(f"{name}-echo", None, commit)
            commits[name] = commit


def talk_to_test(address):
    global running
    while socket.socket().connect_ex(address) != 0:
        time.sleep(0.02)
    print("ready", flush=True)
    for line in sys.stdin:
        running = line.strip() == "run"
        print("done", flush=True)


async def main():
    for kind in ("signature", "map-version"):
        put(kind, None, signals[kind, None]["value"])
    for load in case["loads"]:
        put("load", load["id"], load["pMw"])
    for generator in case["generators"]:
        put("available-generation", generator["id"], generator["pMaxMw"])
    publish_flow()
    unit = ModbusSlaveContext(
        co=tables["coil"], di=tables["discrete"], hr=tables["holding"], ir=tables["input"], zero_mode=True
    )
    address = ("127.0.0.1", endpoint["port"])
    threading.Thread(target=talk_to_test, args=(address,), daemon=True).start()
    context = ModbusServerContext(slaves={endpoint["unitId"]: unit}, single=False)
    await asyncio.gather(model(), StartAsyncTcpServer(context=context, address=address, defer_start=False))


asyncio.run(main())
