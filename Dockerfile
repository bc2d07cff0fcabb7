FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /build
COPY global.json Directory.Build.props Directory.Packages.props .editorconfig ./
COPY src src/
# One runtime only: OR-Tools ships native code for five.
RUN dotnet publish src/FeasibilityService.Api --use-current-runtime --no-self-contained --output out \
    --disable-build-servers -p:RunAnalyzers=false

# Not Alpine, for which OR-Tools has no build.
FROM mcr.microsoft.com/dotnet/aspnet:10.0
WORKDIR /app
COPY --from=build /build/out ./
RUN install --directory --owner="$APP_UID" /data
ENV ASPNETCORE_HTTP_PORTS=8080
ENV Storage__Directory=/data
USER $APP_UID
VOLUME /data
EXPOSE 8080
# The image has no curl, so bash makes the request.
HEALTHCHECK --interval=10s --timeout=5s --start-period=40s CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/$ASPNETCORE_HTTP_PORTS \
    && printf 'GET /health/ready HTTP/1.0\\r\\nHost: localhost\\r\\n\\r\\n' >&3 && grep -q '^HTTP/1.1 200' <&3 || exit 1"]
ENTRYPOINT ["dotnet", "FeasibilityService.Api.dll"]
