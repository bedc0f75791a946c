# yaml-language-server: $schema=../workflow/schemas/config.schema.json
#
# The Japanese study from IDWR's weekly files. Put them in data/idwr/, or fetch them with
#   seasonmemory download --config config/japan-weekly.yaml
title: Influenza and gastroenteritis in Japan's prefectures

download:
  idwr: { first: 2013 }

sources:
  - name: idwr
    files: ["data/idwr/*-teiten.csv"]
    credit: >-
      Processed from the provisional weekly sentinel reports (IDWR) of the Japan Institute for Health
      Security. Populations from the Statistics Bureau of Japan.

analyses:
  - name: japan
    source: idwr
    focus: [Yamaguchi]
    population: data/population.csv
    # Sentinels were cut in April 2025. Set this to true to make later counts comparable.
    adjust_sentinels: false
    season: { start_week: 31, first: 2013, disrupted: [2020, 2021] }
    each_disease: # each has the keys above, but for those that it sets itself
      - { disease: influenza, name: influenza }
      - { disease: gastroenteritis, name: gastroenteritis, season: { start_week: 34 } }
      - { disease: influenza, name: influenza-week-36, title: Influenza from week 36, season: { start_week: 36 } }
      - disease: influenza
        name: influenza-without-2020-2021
        title: Influenza without 2020 and 2021
        season: { disrupted: [], exclude: [2020, 2021] }

comparisons:
  - name: diseases
    analyses: [influenza, gastroenteritis]
  - name: start-week
    analyses: [influenza, influenza-week-36]
  - name: pandemic
    analyses: [influenza, influenza-without-2020-2021]
  - name: cities
    analysis: influenza
    groups:
      Metropolitan: [Tokyo, Kanagawa, Saitama, Chiba, Aichi, Osaka, Hyogo, Fukuoka]
      Others: rest

paper:
  stand_ins:
    2: [{ analysis: influenza, region: Japan }, { analysis: gastroenteritis, region: Japan }]
  # sets: [{ name: prefectures, regions: all }] # the same again for each of the 47
