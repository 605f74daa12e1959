# An image of scaimock, the fake platform. See docs/scaimock.md.
FROM golang:1.26 AS build
WORKDIR /src
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -o /scaimock ./mock/cmd/scaimock

FROM scratch
# The certificates are for webhook receivers at https addresses.
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /scaimock /scaimock
USER 65534:65534
EXPOSE 8410-8415
HEALTHCHECK --interval=2s --start-period=30s CMD ["/scaimock", "-health"]
ENTRYPOINT ["/scaimock", "-host", "0.0.0.0", "-allow-remote"]
