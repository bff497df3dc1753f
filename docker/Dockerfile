# From the repository's root: docker build -f docker/Dockerfile -t lockstep .
# The base must be Debian 12.
ARG BASE=debian:12-slim

FROM ${BASE} AS build
COPY scripts/install-packages scripts/packages*.txt /scripts/
RUN /scripts/install-packages /scripts/packages.txt /scripts/packages-optional.txt /scripts/packages-deb.txt
COPY . /src
ARG JOBS
RUN cmake -S /src -B /src/build -G Ninja -DLOCKSTEP_BUILD_TESTS=OFF \
 && cmake --build /src/build --parallel "${JOBS:-$(nproc)}" \
 && cpack --config /src/build/CPackConfig.cmake -B /package

FROM ${BASE}
COPY --from=build /package/lockstep_*.deb /package/
# Installing the SSH server makes host keys, which must not reach a layer.
# Containers forbid the single-copy mechanism of Open MPI's shared memory transport.
RUN apt-get update -qq \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
      /package/lockstep_*.deb openssh-server \
 && rm -rf /package /var/lib/apt/lists/* /etc/ssh/ssh_host_* \
 && echo 'btl_vader_single_copy_mechanism = none' >>/etc/openmpi/openmpi-mca-params.conf \
 && useradd --create-home --uid 1000 lockstep \
 && install -d -o lockstep -g lockstep -m 700 /home/lockstep/.ssh /home/lockstep/runs
COPY docker/ssh/ /etc/ssh/
USER lockstep
WORKDIR /home/lockstep
CMD ["lockstep", "run", "/usr/share/lockstep/configs/quickstart.toml"]
