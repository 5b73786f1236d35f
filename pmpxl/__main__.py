from pmpxl.cli import main

main()
