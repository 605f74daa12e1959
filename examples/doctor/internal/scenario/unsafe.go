package scenario

import "github.com/scai-go/scai/examples/doctor/internal/observe"

const (
	needsBrowser  = "need a person to sign in with a browser"
	needsRealMail = "need a mail that is really sent"
	changesOthers = "would change what the doctor did not create, and are never called"
	calledByKey   = "are called by ScaiKey, not by the SDK"
)

// neverCalled lists the operations that no scenario can run safely.
var neverCalled = []struct{ service, names, reason string }{
	{"scaikey", "AuthorizePlatform AuthorizeTenant LogoutPlatform LogoutTenant", needsBrowser},

	{"scaivault", "SyncDirectory", changesOthers},
	{"scaivault", "CreateAuditExport", "would copy the audit log to a bucket, and are never called"},

	{"scaigrid", "ExchangeCode RefreshTokens", needsBrowser},
	{"scaigrid", "Logout DisableModule EnableModule UpdateModuleConfig", changesOthers},

	{"scaiflow", "ExchangeCode RefreshTokens", needsBrowser},
	{"scaiflow", "SyncDirectory SetGridCredentials ResolveCheckpoint", changesOthers},
	{"scaiflow", "DevDeploy", "take only a development server's token"},
	{"scaiflow", "ReceiveScaiKeyEvent", calledByKey},

	{"scaisend", "FinishLogin RefreshTokens", needsBrowser},
	{"scaisend", "TrackClick TrackOpen GetUnsubscribePage SubmitUnsubscribe CancelMessage RetryMessage", needsRealMail},
	{"scaisend", "UpdateTenant UpdateTrackingSettings DeleteAllBounces DeleteSpamReports", changesOthers},
	{"scaisend", "ReceiveScaiKeyEvent", calledByKey},
}

// NeverCalled returns the operations that no scenario can run safely, each with its reason.
func NeverCalled() map[observe.Key]string {
	reasons := map[observe.Key]string{}
	for _, group := range neverCalled {
		for _, key := range keys(group.service, group.names) {
			reasons[key] = group.reason
		}
	}
	return reasons
}
