# yaml-language-server: $schema=../workflow/schemas/config.schema.json
#
# Every sentinel disease in every prefecture, over the whole record since 1999:
#   seasonmemory download --jp-idwr-db
#   seasonmemory run --config config/japan-record.yaml
title: Memory in Japan's sentinel diseases since 1999
output: results-record

download:
  jp_idwr_db: { release: latest } # a tag, such as v2026.10.21, pins it

sources:
  - name: idwr
    files: [data/jp-idwr-db/sentinel.parquet]
    credit: >-
      Processed from the weekly sentinel reports (IDWR) of the Japan Institute for Health Security, as
      compiled by the jp-idwr-db project. Populations from the Statistics Bureau of Japan.

analyses:
  - name: japan
    source: idwr
    each_disease: all
    focus: [Tokyo]
    population: data/population.csv
    adjust_sentinels: true # their number was cut by about a fifth in April 2025
    # Pandemic influenza and COVID-19 changed contacts and visits to clinics, whatever the disease.
    season: { start_week: auto, first: 1999, disrupted: [2009, 2020, 2021] }

comparisons:
  - name: atlas
    title: Diseases by prefectures
    analyses: [japan]
