"""What the tables in `results/sirs/` hold."""

from seasonmemory.io.schema import Schema, by_name, flag, number, text

_SETTING = {"name": text("The scenario"), "m": number("The probability that recovery gives immunity")}
_MODEL = {"model": text("Model (3), (4) or (1)", ("step", "continuous", "daily"))}
_STATE = {
    "psi": number("The susceptible share"),
    "phi": number("The infectious share"),
    "eta": number("The immune share"),
}

SCHEMAS = by_name(
    Schema(
        "trajectories",
        "model and time",
        **_SETTING,
        **_MODEL,
        t=number("Days"),
        **_STATE,
        invariant=number("Equation (13) or (15), for SIR"),
        cohort_r=number("The cohort number (7)"),
    ),
    Schema(
        "equilibria",
        "equilibrium",
        **_SETTING,
        **_MODEL,
        kind=text("Which", ("disease_free", "endemic")),
        **_STATE,
        spectral_radius=number("Per step, or per day for the continuous model"),
        stable=flag("Whether that is below 1"),
    ),
    Schema(
        "summary",
        "model",
        **_SETTING,
        **_MODEL,
        r0=number("βγ ÷ q"),
        cohort_r0=number("The first cohort's number"),
        peak=number("The largest infectious share"),
        peak_t=number("Its day"),
        last_psi=number("The susceptible share at the end"),
        invariant_drift=number("How far the invariant moves"),
    ),
    Schema(
        "steps",
        "step h",
        **_SETTING,
        h=number("The step, in days"),
        same_stability=flag("Whether (3) and (4) agree on it"),
        endemic_radius=number("The spectral radius of (3) at its endemic equilibrium"),
        endemic_psi_gap=number("ψ there, less that of (4)"),
        largest_psi_gap=number("The largest difference in ψ at equal times"),
        peak_t_discrete=number("The day of the peak in (3)"),
        peak_t_continuous=number("The day of the peak in (4)"),
    ),
)
