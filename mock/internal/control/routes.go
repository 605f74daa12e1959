package control

const healthPattern = "GET /health"

func (a *API) routes() []route {
	return []route{
		on(healthPattern, a.health),
		on("GET /env", a.env),
		on("GET /world", a.world),
		on("POST /world", a.addWorld),
		on("POST /reset", a.reset),
		on("GET /clock", a.now),
		on("POST /clock", a.advance),

		on("POST /tokens", a.mint),
		on("POST /sign-in", a.signIn),
		on("POST /signing-key/rotate", a.rotateSigningKey),
		on("POST /webhooks/hold", a.holdWebhooks),
		on("POST /webhooks/release", a.releaseWebhooks),

		on("GET /faults", a.faults),
		on("POST /faults", a.inject),
		on("DELETE /faults", a.removeFaults),
		on("GET /stubs", a.stubs),
		on("POST /stubs", a.addStub),
		on("DELETE /stubs", a.removeStubs),
		on("GET /calls", a.calls),
		on("GET /requests", a.requests),

		on("POST /models/answers", a.scriptModel),
		on("POST /cores/answers", a.scriptCore),
		on("POST /schedules/fire", a.fireSchedule),
		on("GET /schedules/runs", a.scheduledRuns),
		on("POST /lookups", a.seedLookups),

		on("GET /outbox", a.outbox),
		on("GET /outbox/received", a.receivedMail),
		on("POST /outbox/bounce", a.bounce),
		on("POST /outbox/report-spam", a.reportSpam),
		on("POST /domains/publish-dns", a.publishDNS),
		on("POST /send/sync", a.syncSend),

		on("POST /certificates/revoke", a.revokeCertificate),
	}
}
