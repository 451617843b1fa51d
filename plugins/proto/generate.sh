#!/bin/sh
# Writes the Go code in ../internal/wire from the protocol. Needs Debian's python3-grpc-tools, or
# another protoc named by $PROTOC. The Go generators go to a temporary folder, not into go.mod.
set -eu
cd "$(dirname "$0")"
tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT
GOBIN=$tools go install google.golang.org/protobuf/cmd/protoc-gen-go@v1.36.12
GOBIN=$tools go install google.golang.org/grpc/cmd/protoc-gen-go-grpc@v1.5.1
PATH=$tools:$PATH ${PROTOC:-/usr/bin/python3 -m grpc_tools.protoc} -I. \
	--go_out=paths=source_relative:../internal/wire \
	--go-grpc_out=paths=source_relative:../internal/wire \
	paretopath_v1.proto
