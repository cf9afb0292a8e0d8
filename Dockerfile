FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY Directory.Build.props .editorconfig ./
COPY examples/*.json examples/
COPY src src/
RUN dotnet publish src/GoopService -c Release --use-current-runtime --no-self-contained -o published

FROM mcr.microsoft.com/dotnet/aspnet:10.0
# curl is for the health check. A new volume takes its owner from the directory that it covers.
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && install -d -m 700 -o 1654 -g 1654 /data
WORKDIR /app
COPY --from=build /source/published ./
ENV ASPNETCORE_HTTP_PORTS=5080 Goop__DataDirectory=/data
# The base image's "app" account, by number so that Kubernetes can see that it is not root.
USER 1654
VOLUME /data
EXPOSE 5080
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
    CMD curl --fail --silent --noproxy '*' "http://127.0.0.1:$ASPNETCORE_HTTP_PORTS/readyz"
ENTRYPOINT ["dotnet", "GoopService.dll"]
