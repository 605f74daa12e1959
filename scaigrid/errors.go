package scaigrid

// These are the published values of [scai.Error.Code] that add information to the HTTP status.
const (
	// CodeTokenExpired (401) means that the JWT has expired.
	CodeTokenExpired = "AUTH_TOKEN_EXPIRED"
	// CodeSessionExpired means the same as CodeTokenExpired. The vendor's docs use both.
	CodeSessionExpired = "SESSION_EXPIRED"
	// CodeModuleNotEnabled (403) means that the module is disabled for the tenant.
	CodeModuleNotEnabled = "MODULE_NOT_ENABLED"
	// CodeBudgetExceeded (429) means that a budget is used up. Waiting does not help, so it is not retried.
	CodeBudgetExceeded = "BUDGET_EXCEEDED"
	// CodeQuotaExceeded means that a quota is used up. It is not retried. Its status is not published.
	CodeQuotaExceeded = "QUOTA_EXCEEDED"
	// CodeUpstreamShapeMismatch (502) means that ScaiGrid could not parse the reply of the model's backend.
	// It is not retried.
	CodeUpstreamShapeMismatch = "UPSTREAM_SHAPE_MISMATCH"
)
