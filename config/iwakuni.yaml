# yaml-language-server: $schema=../workflow/schemas/config.schema.json
#
# The paper's own settings, for whoever has Iwakuni's weekly counts. They are not bundled: the paper
# took them from the Yamaguchi Prefectural Infectious Disease Surveillance Center. Its open data
# are said to have the Iwakuni health centre from 2006; docs/download.md has the untried address.
#   data/iwakuni/counts/        weekly counts, 2001 to 2013, in any layout
#   data/iwakuni/population.csv year,population of the city (it grew by a merger in 2006)
title: Iwakuni, 2001 to 2012

sources:
  - name: iwakuni
    files: ["data/iwakuni/counts/*"]
    region: Iwakuni # if the files hold several regions, add `regions: [岩国]` to each analysis

analyses:
  - name: influenza
    source: iwakuni
    disease: influenza
    population: data/iwakuni/population.csv
    season: { start_week: 31, first: 2001, last: 2012 }
    memory: [1, 2, 3, 4, 5]
    r0: 1.07 # for the yearly a1, as in the paper's Figure 11(a)
  - name: gastroenteritis
    source: iwakuni
    disease: gastroenteritis
    population: data/iwakuni/population.csv
    season: { start_week: 34, first: 2001, last: 2012 }
    memory: [1, 2, 3, 4, 5]
    r0: 0.998 # Figure 11(b)

comparisons:
  - name: diseases
    analyses: [influenza, gastroenteritis]
