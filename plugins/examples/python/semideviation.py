#!/usr/bin/python3
"""An example of a paretopath plugin that uses no SDK, only the protocol.

It adds the criterion semideviation:time:weight=W, the mean travel time plus W times the
root mean square of the time by which a journey exceeds that mean.

It needs grpcio and grpcio-tools: on Debian, python3-grpcio and python3-grpc-tools.
"""

import importlib
import math
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import grpc
from grpc_tools import protoc


def compile_protocol():
    """Generates the stubs at each start, so that they always suit the installed libraries."""
    here = Path(__file__).resolve().parent
    folder = here if (here / "paretopath_v1.proto").exists() else here.parent.parent / "proto"
    with tempfile.TemporaryDirectory() as out:
        flags = [f"-I{folder}", f"--python_out={out}", f"--grpc_python_out={out}"]
        if protoc.main(["protoc", *flags, str(folder / "paretopath_v1.proto")]):
            sys.exit(f"ERROR: copy paretopath_v1.proto to {here}")
        sys.path.insert(0, out)
        return [importlib.import_module(f"paretopath_v1_{part}") for part in ("pb2", "pb2_grpc")]


pb, rpc = compile_protocol()


class Plugin(rpc.PluginServicer):
    def Describe(self, request, context):
        weight = pb.Option(
            name="weight", type="float", default_value="1", min="0", max="1000",
            help="What a unit of semideviation counts for, in units of mean travel time.",
        )
        criterion = pb.Component(
            name="semideviation", options=[weight],
            help="The mean travel time, plus a weight times its upper semideviation.",
        )
        return pb.Manifest(name="semideviation", version="1.0.0", criteria=[criterion])

    def Validate(self, settings, context):
        if settings.quantity == "time":
            return pb.ValidateReply()
        refusal = pb.Refusal(problem="semideviation applies to time only", cure="write semideviation:time")
        return pb.ValidateReply(refusal=refusal)

    def Bound(self, request, context):
        # The weight is not negative, so the value is never below the mean.
        return pb.BoundReply(recursion=pb.Recursion(aggregate="mean", time=1, unit=request.trip.time_unit))

    def Value(self, request, context):
        weight = float(request.settings.options["weight"])
        yield pb.ValueReply(values=[value(journey, weight) for journey in request.journeys])


def value(journey, weight):
    outcomes = list(zip(journey.times, journey.probabilities))
    mean = math.fsum(p * time for time, p in outcomes)
    return mean + weight * math.sqrt(math.fsum(p * max(0, time - mean) ** 2 for time, p in outcomes))


def main():
    if os.environ.get("PLUGIN_HOST") != "paretopath":
        sys.exit(f"This is a plugin that paretopath starts. Try: paretopath components --plugin {sys.argv[0]}")
    server = grpc.server(ThreadPoolExecutor(), options=[("grpc.max_receive_message_length", -1)])
    rpc.add_PluginServicer_to_server(Plugin(), server)
    socket = os.path.join(os.environ["PLUGIN_UNIX_SOCKET_DIR"], "plugin.sock")
    server.add_insecure_port(f"unix:{socket}")
    server.start()
    print(f"1|1|unix|{socket}|grpc", flush=True)
    sys.stdin.read()  # returns when the host is done, or gone
    os._exit(0)  # without waiting for calls that are under way


if __name__ == "__main__":
    main()
