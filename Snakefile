include: "workflow/Snakefile"


make_default_target("all")
