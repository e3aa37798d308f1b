# From the repository's root: docker build -f deploy/docker/Dockerfile -t sweepcluster .
ARG SDK=mcr.microsoft.com/dotnet/sdk:10.0
ARG RUNTIME=mcr.microsoft.com/dotnet/aspnet:10.0

FROM $SDK AS build
# Further options of dotnet publish.
ARG OPTIONS
WORKDIR /source
COPY . .
RUN dotnet publish src/SweepCluster.Cli -c Release -o /opt/sweepcluster $OPTIONS

# For a model of your own, start from this image and add its interpreter.
FROM $RUNTIME
COPY --from=build /opt/sweepcluster /opt/sweepcluster
COPY campaigns /campaigns
RUN install -d -o "$APP_UID" /results
ENV PATH="/opt/sweepcluster:$PATH"
USER $APP_UID
WORKDIR /results
ENTRYPOINT ["sweepcluster"]
