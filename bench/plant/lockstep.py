"""Runs an independent plant on a simulated clock: lockstep.py PLANT.py, then that plant's own arguments.

Each line of input is a time to step to. The answer is one line: the plant's true state at each step, as JSON.
"""
import asyncio, importlib.util, json, struct, sys

spec = importlib.util.spec_from_file_location("plant", sys.argv.pop(1))
plant = importlib.util.module_from_spec(spec)
sys.dont_write_bytecode = True
spec.loader.exec_module(plant)


async def main(args):
    case = plant.as_built(json.load(open(args.case)), args)
    endpoint = json.load(open(args.link))["endpoints"][0]
    with open(args.true_case, "w") as file:
        json.dump(case, file)
    grid = plant.Grid(case, args)
    rig = plant.Rig(grid, endpoint["signals"], args)
    for _ in range(20):
        rig.step(0, 1)
    counter = next(signal for signal in endpoint["signals"] if signal["kind"] == "counter")

    async def serve(reader, writer):
        try:
            while True:
                head = await reader.readexactly(7)
                # Time stands still, but the console trusts nothing unless the counter moves.
                rig.counter = (rig.counter + 1) % 65536
                rig.put(counter, rig.counter)
                echoes = dict(rig.echo)
                reply = rig.answer(await reader.readexactly(int.from_bytes(head[4:6], "big") - 1))
                if dict(rig.echo) != echoes:
                    rig.publish()
                writer.write(head[:4] + struct.pack(">H", len(reply) + 1) + head[6:] + reply)
        except (asyncio.IncompleteReadError, asyncio.CancelledError, ConnectionError):
            writer.close()

    await asyncio.start_server(serve, "127.0.0.1", endpoint["port"])
    while line := await asyncio.to_thread(sys.stdin.readline):
        states = []
        while rig.t + plant.STEP_S / 2 < float(line):
            rig.step(rig.t + plant.STEP_S, plant.STEP_S)
            states.append(dict(t=rig.t, lossMw=grid.loss, loading=grid.loading.max(), v=list(grid.v)))
        print(json.dumps(states), flush=True)


asyncio.run(main(plant.parse_args()))
