package scaivault

// The published values of [scai.Error.Code] and [BatchFailure.Code] that are more specific than their
// status, and that a caller can act on.
const (
	// CodeSecretNotFound is a 404: there is no secret at the path.
	CodeSecretNotFound = "secret_not_found"
	// CodeVersionNotFound is a 404: the version never existed, or is no longer kept.
	CodeVersionNotFound = "version_not_found"
	// CodeTenantNotFound is a 404 from any call: [WithTenant] names an unknown tenant.
	CodeTenantNotFound = "tenant_not_found"

	// CodeInsufficientScope is a 403: the token lacks the operation's scope.
	CodeInsufficientScope = "insufficient_scope"
	// CodeAccessDenied is a 403: no policy matches, or the tenant belongs to another partner.
	CodeAccessDenied = "access_denied"
	// CodeTenantAccessDenied is a 403: only a partner admin may act in another tenant.
	CodeTenantAccessDenied = "tenant_access_denied"
	// CodeMFARequired is a 403: the matching rule needs a recent second factor.
	CodeMFARequired = "mfa_required"
	// CodeIPNotAllowed is a 403: the caller is outside the IP ranges of the matching rule.
	CodeIPNotAllowed = "ip_not_allowed"
	// CodeTimeWindowViolation is a 403: the matching rule does not apply at this hour.
	CodeTimeWindowViolation = "time_window_violation"

	// CodeSecretExists means that a deleted secret still reserves the path.
	CodeSecretExists = "secret_exists"
	// CodeVersionConflict means that another write came first. Read before writing again.
	CodeVersionConflict = "version_conflict"
	// CodePolicyInUse is a 409 from [Client.DeletePolicy]: the policy has bindings.
	CodePolicyInUse = "policy_in_use"
)
