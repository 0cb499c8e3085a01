from fuelcycle.cli import main

main()
