"""The works that the methods cite."""

REFERENCES = {
    "Bartels 1982": "Bartels R (1982). The rank version of von Neumann's ratio test for randomness. Journal of the "
    "American Statistical Association 77: 40–46.",
    "Benjamini and Hochberg 1995": "Benjamini Y, Hochberg Y (1995). Controlling the false discovery rate: a practical "
    "and powerful approach to multiple testing. Journal of the Royal Statistical Society B 57: 289–300.",
    "Breitung et al. 2022": "Breitung J, Kripfganz S, Hayakawa K (2022). Bias-corrected method of moments estimators "
    "for dynamic panel data models. Econometrics and Statistics 24: 116–132.",
    "Holm 1979": "Holm S (1979). A simple sequentially rejective multiple test procedure. Scandinavian Journal of "
    "Statistics 6: 65–70.",
    "Mölder et al. 2021": "Mölder F, Jablonski KP, Letcher B, et al. (2021). Sustainable data analysis with Snakemake. "
    "F1000Research 10: 33.",
    "Seno": "Seno H, et al. The generalized social-memory model, fitted to the epidemic seasons of Iwakuni, 2001 to 2012 "
    "(in Japanese).",
    "Westfall and Young 1993": "Westfall PH, Young SS (1993). Resampling-Based Multiple Testing. Wiley, New York.",
}
