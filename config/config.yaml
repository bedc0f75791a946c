# yaml-language-server: $schema=../workflow/schemas/config.schema.json
#
# The default study: real data, no network. Every key is listed in README.md beside this file.
output: results
language: en # or ja, for the report and the figures
figures:
  formats: [png] # add pdf or svg for a journal

sources:
  - name: japan
    files: [data/japan-seasons.csv] # paths or globs; the layout is detected
    credit: >-
      Season totals processed from the provisional weekly sentinel reports (IDWR) of the Japan
      Institute for Health Security. Populations from the Statistics Bureau of Japan.
  - name: england-wales
    files: [data/measles.csv.gz]
    labels: region # the file has a column per town
    disease: measles # and names no disease
    credit: >-
      The Registrar General's weekly reports, as published by Korevaar, Metcalf and Grenfell (2020)
      and distributed with pypomp 1.1.0.

analyses:
  - name: measles
    source: england-wales
    focus: [London]
    population: data/measles-population.csv
    season: { start_week: 38, first: 1944, last: 1963 } # 1964 is under way, and is projected
    covariates: data/measles-births.csv
    adjust_for: [births] # does the memory survive them?
  # The Japanese data are season totals, so their start weeks are fixed.
  # japan-weekly.yaml runs the same study from weekly files, with any start week.
  - name: influenza
    source: japan
    disease: influenza # Japanese or English; a list is summed
    regions: all # or a list: Yamaguchi, 山口県 and JP-35 are the same place
    focus: [Yamaguchi] # regions that get the full set of figures
    population: data/population.csv # region,year,population; or one number
    season: { start_week: 31, first: 2013, last: 2024, disrupted: [2020, 2021] } # by COVID-19
    memory: [1, 2, 3, 4, 5]
  - name: gastroenteritis
    source: japan
    disease: gastroenteritis
    focus: [Yamaguchi]
    population: data/population.csv
    season: { start_week: 34, first: 2013, last: 2024, disrupted: [2020, 2021] }

comparisons:
  - name: east-west
    title: Influenza, east against west
    analysis: influenza
    groups:
      East: [Hokkaido, Tohoku, Kanto, Chubu]
      West: rest
  - name: diseases
    title: Influenza against gastroenteritis
    analyses: [influenza, gastroenteritis]
  - name: towns
    title: Measles, by town size and birth rate
    analysis: measles
    traits: data/measles-traits.csv # the population is always among the traits

paper: # what stands in for the paper's influenza and gastroenteritis in Iwakuni
  first: influenza
  second: gastroenteritis
  stand_ins: # the Japanese totals have no weeks and no covariate
    1: { analysis: measles, region: London }
    2: [{ analysis: influenza, region: Japan }, { analysis: gastroenteritis, region: Japan }]
    3: { analysis: measles, region: London }
    7: { analysis: measles, region: Liverpool }
  # sets: [{ name: prefectures, regions: all }] # the same again for each of the 47
