"""What each family has besides its functions: classes, reports and plots."""
