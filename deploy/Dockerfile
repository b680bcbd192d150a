# From the root of a clone:
#
#   docker build -f deploy/Dockerfile -t colonnade:local .
#
# From the root of an unpacked archive, add --build-context release=. and only
# the last stage runs.

FROM docker.io/library/golang:1.26-bookworm AS build
WORKDIR /src
COPY scripts/setup.sh scripts/
RUN scripts/setup.sh clp static
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION=devel
RUN make dist VERSION="$VERSION" && mkdir /release && tar -xzf dist/*.tar.gz -C /release --strip-components=1

FROM scratch AS release
COPY --from=build /release/ /

FROM scratch
COPY --from=release /colonnade /colonnade-verify /usr/local/bin/
COPY --from=release /LICENSE /THIRD_PARTY_NOTICES /usr/share/doc/colonnade/
COPY --from=release /examples/ /examples/
ENV PATH=/usr/local/bin
USER 65532:65532
# Made after USER, so that it and a new volume on it belong to that user.
WORKDIR /data
EXPOSE 7400 7401
ENTRYPOINT ["/usr/local/bin/colonnade"]
