# yaml-language-server: $schema=../workflow/schemas/config.schema.json
#
# What real memory and mere drift look like: six diseases in Japan, 2002 to 2019.
# The first three are known to cycle over several years. The others are not.
# The totals are of calendar years, which divide the winter peaks of chickenpox and gastroenteritis.
title: Real memory, and mere drift
output: results-controls

sources:
  - name: national
    files: [data/japan-national.csv]
    credit: >-
      Yearly totals for 3,000 sentinels, processed from the national weekly rates (IDWR) of the Japan Institute for
      Health Security.

analyses:
  - name: controls
    source: national
    population: 127000000
    memory: [1, 2, 3]
    each_disease:
      - { disease: erythema infectiosum, name: erythema-infectiosum, title: "Erythema infectiosum, known to cycle" }
      - { disease: mumps, name: mumps, title: "Mumps, known to cycle" }
      - { disease: hand-foot-and-mouth, name: hand-foot-and-mouth, title: "Hand, foot and mouth, known to cycle" }
      - { disease: exanthem subitum, name: exanthem-subitum, title: "Exanthem subitum, with no pattern" }
      - { disease: chickenpox, name: chickenpox, title: "Chickenpox, which fell with vaccination" }
      - { disease: gastroenteritis, name: gastroenteritis, title: "Gastroenteritis, with no known cycle" }
