format: jb-book
root: book/welcome
parts:
  - caption: Start here
    chapters:
      - file: notebooks/primer
  - caption: Five papers
    chapters:
      - file: notebooks/ch1_build
      - file: notebooks/ch1_replicate
      - file: notebooks/ch2_build
      - file: notebooks/ch2_replicate
      - file: notebooks/ch3_build
      - file: notebooks/ch3_replicate
      - file: notebooks/ch4_build
      - file: notebooks/ch4_replicate
      - file: notebooks/ch5_build
      - file: notebooks/ch5_replicate
  - caption: Putting it together
    chapters:
      - file: notebooks/closing
      - file: notebooks/own_data
      - file: book/scoreboard
  - caption: For teachers
    chapters:
      - file: book/teaching
      - file: book/publishing
  - caption: Reference
    chapters:
      - file: book/glossary
      - file: book/data
      - file: book/downloads
      - file: book/files
      - file: book/commands
      - file: book/library
      - file: book/benchmarks
      - file: book/bibliography
