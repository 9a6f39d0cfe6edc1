"""Sets up two PCECC LSPs that share no link, waits until both are up, and prints their labels.

    pip install grpcio grpcio-tools
    python orchestrator.py Seattle Atlanta

With --ca it uses TLS. It logs in with the token in PCEGATE_TOKEN, if that is set.
"""

import argparse
import os
import sys
from pathlib import Path

import grpc

# Compiles the .proto files as it starts. A larger program would run protoc when it is built.
sys.path.append(str(Path(__file__).resolve().parent.parent / "proto"))
common = grpc.protos("pcegate/v1/common.proto")
pcecc = grpc.protos("pcegate/v1/pcecc.proto")
api, services = grpc.protos_and_services("pcegate/v1/path_service.proto")

WAIT_SECONDS = 60


def protect(controller, source, destination, login):
    group = f"{source}-{destination}"
    constraints = common.Constraints(diversity=common.Diversity(group=group))
    lsps = [
        pcecc.PceccLsp(name=f"{group}-{role}", source=source, destination=destination, constraints=constraints)
        for role in ("working", "standby")
    ]
    # Both or neither. Running it again changes nothing.
    controller.ApplyPaths(api.ApplyPathsRequest(paths=[api.Path(pcecc=lsp) for lsp in lsps]), metadata=login)

    refs = [api.PathRef(kind=common.PATH_KIND_PCECC, name=lsp.name) for lsp in lsps]
    wait = api.WaitForPathsRequest(paths=refs, fail_fast=True)
    for news in controller.WaitForPaths(wait, timeout=WAIT_SECONDS, metadata=login):
        print(f"{news.ready} of {news.total} up")

    for ref in refs:
        state = controller.GetPath(api.GetPathRequest(path=ref), metadata=login).pcecc.state
        hops = (f"{hop.node} -{hop.out_label}->" if hop.HasField("out_label") else hop.node for hop in state.hop)
        print(f"{ref.name}:", *hops)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("source")
    parser.add_argument("destination")
    parser.add_argument("--address", default="127.0.0.1:9339", help="the controller's gRPC port")
    parser.add_argument("--ca", type=Path, help="the authority of the controller's certificate")
    args = parser.parse_args()

    token = os.environ.get("PCEGATE_TOKEN")
    login = [("authorization", f"Bearer {token}")] if token else []
    tls = args.ca and grpc.ssl_channel_credentials(args.ca.read_bytes())
    with grpc.secure_channel(args.address, tls) if tls else grpc.insecure_channel(args.address) as channel:
        try:
            protect(services.PathServiceStub(channel), args.source, args.destination, login)
        except grpc.RpcError as error:
            sys.exit(f"{error.code().name}: {error.details()}")


if __name__ == "__main__":
    main()
