"""What every subject needs: checks of arguments, result arrays, pickles and extras."""
