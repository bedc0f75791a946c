# The workflow is workflow/Snakefile. A plain `include:` would drop its default target.
workflow.include("workflow/Snakefile", overwrite_default_target=True)
